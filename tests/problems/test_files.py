import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checks.documents import FileError
from checks.errors import InputError
from checks.eurocode import block_names
from problems.files import load_problem
from problems.library import find_problem
from problems.variants import make_variant
from tests.support.problems.problem_files import TIE_BAR, problem_of

TEXT = TIE_BAR.read_text(encoding="utf-8")


def keys(problem, **settings):
    solution = make_variant(problem, None, settings).solution
    return {step.id: solution.key(step) for step in problem.steps}


def test_the_tie_bar_loads_and_solves():
    problem = find_problem(str(TIE_BAR))
    assert (problem.name, problem.marks) == ("tie-bar", 5)
    expected = {"N_Ed": 270, "N_Rd": 330, "utilisation": 270 / 330, "adequate": True}
    assert keys(problem) == pytest.approx(expected)


def test_a_given_that_the_statement_leaves_out_is_shown_as_data():
    assert [group.names for group in find_problem(str(TIE_BAR)).data] == [("f_y",)]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("b*t*f_y", "b*t*fy", 23, "unknown name `fy`; did you mean `f_y`?"),
        ("b*t*f_y", "b*t*f_y*b", 23, "gives a moment, but `kN` measures a force"),
        ("1.5*Q_k", "1.5*Q_k*b", 16, "cannot add a force"),
        ("N_Ed/N_Rd", "N_Ed", 28, "add a unit, as in `unit: kN`"),
        ("b*t*f_y", "N_Ed*utilisation", 23, "needs itself"),
        ("b*t*f_y", "open('x')", 23, "unknown function"),
        ("b*t*f_y", "b.h*t*f_y", 23, "`b` is not a section"),
        ("verdict: u", "formula: u", 31, "belongs under `verdict`"),
        ("tolerance: 2%", "tolerence: 2%", 25, "did you mean `tolerance`?"),
        ("tolerance: 2%", "tolerance: 0.02", 23, "as a percentage, or as a force"),
        ("tolerance: 2%", "tolerance: -2%", 25, "cannot be a tolerance"),
        ("tolerance: 2%", "unit: N", 25, "`unit` stands twice"),
        ("marks: 2", "marks: two", 18, "`marks`: should be a valid number"),
        ("marks: 2", "marks: nan", 18, "finite"),
        ("id: N_Rd", "id: N_Ed", 23, "taken already, at line 16"),
        ("id: N_Rd", "id: N-Rd", 21, "cannot be a name"),
        ("id: N_Rd", "id: pi", 21, "has a meaning in formulas"),
        ("    formula: b*t*f_y\n", "", 21, "needs one of `formula`"),
        ("format: 1", "format: 2", 1, "reads `format: 1`"),
        ("title: Tie bar\n", "", 1, "`title` is missing"),
        ("title: Tie bar", "title: !!python/name:os.system x", 2, "tags"),
        ("title: Tie bar", "title: &a x\nsummary: *a", 3, "aliases"),
        ("title: Tie bar", "title: Tie: bar", 2, "not valid YAML"),
        ("title: Tie bar", "title: Tie\x00bar", 2, "control character"),
        ("by: 10 mm, ", "", 6, "a range needs"),
        ("by: 10 mm", "by: 0 mm", 6, "above zero"),
        ("by: 10 mm", "by: 1e-9 mm", 6, "more than 10000 values"),
        ("to: 200 mm", "to: 200 kN", 6, "is a force, where a length is needed"),
        ("275 N/mm^2", "275 N/mmm", 10, "unknown unit"),
        ("0.5 <= utilisation <= 1.3", "utilisation", 12, "yes or no"),
        ("{b} wide", "{bb} wide", 3, "unknown name `bb`"),
        ("{b} wide", "{N_Rd} wide", 3, "would give away the answer to `N_Rd`"),
        ("different factors.", "{N_Ed}", 16, "would give away"),
        ("N_Rd: 330 kN", "N_rd: 330 kN", 34, "did you mean `N_Rd`?"),
    ],
)
def test_every_error_names_the_file_the_line_and_the_cause(old, new, line, cause):
    assert old in TEXT
    with pytest.raises(FileError) as caught:
        load_problem(TEXT.replace(old, new, 1), "tie", "tie.yaml")
    message = str(caught.value)
    assert message.startswith(f"tie.yaml, line {line}: ")
    assert cause in message
    assert "\n" not in message


@pytest.mark.parametrize("text", ["", "# nothing", "words", "- 1", "[" * 5000, "a: 1\n---\nb: 2"])
def test_what_is_no_problem_file_is_refused(text):
    with pytest.raises(FileError):
        load_problem(text, "odd")


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.integers(0, len(TEXT)), st.integers(0, 12), st.text(" \n:-{}[],'*(0.9ae^/", max_size=3))
def test_a_damaged_file_either_solves_or_is_refused_in_one_line(start, length, inserted):
    try:
        problem = load_problem(TEXT[:start] + inserted + TEXT[start + length :], "damaged")
        outcome = str(list(keys(problem)))
    except InputError as error:
        outcome = str(error)
    assert len(outcome.splitlines()) == 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_reads_the_same(tmp_path, encoding):
    path = tmp_path / "tie.yaml"
    text = TEXT.replace("Tie bar", "Zugstab für Anfänger").replace("N/mm^2", "N/mm²")
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    problem = find_problem(str(path))
    assert (problem.title, keys(problem)["N_Rd"]) == ("Zugstab für Anfänger", 330)


def test_yaml_does_not_reinterpret_what_the_author_typed():
    text = TEXT.replace("EN 1990 (6.10)", "6.10").replace("Design tension", "no")
    step = load_problem(text, "tie").steps[0]
    assert (step.clause, step.ask) == ("6.10", "no")


def test_an_unknown_problem_is_refused_with_the_nearest_name(tmp_path):
    with pytest.raises(InputError, match="did you mean `beam-ltb`"):
        find_problem("beam_ltb")
    with pytest.raises(InputError, match="cannot read"):
        find_problem(str(tmp_path))


def test_a_block_used_twice_takes_a_suffix_and_its_changes():
    problem = problem_of(
        {"use": "load-combination"},
        {
            "use": "load-combination",
            "suffix": "_roof",
            "with": {"Q_k": "Q_k/2"},
            "steps": {"F_d": {"marks": 3}, "gamma_G": {"formula": "1.25"}},
        },
        givens={"G_k": "10 kN", "Q_k": "20 kN"},
    )
    assert keys(problem) == pytest.approx({"F_d": 43.5, "F_d_roof": 27.5})
    second = problem.steps[1]
    assert (str(second.symbol), second.marks, second.clause) == ("F_d,roof", 3, "EN 1990 (6.10)")


def test_each_word_of_a_suffix_is_a_subscript():
    use = {"use": "load-combination", "suffix": "_roof_east"}
    problem = problem_of(use, givens={"G_k": "10 kN", "Q_k": "20 kN"})
    assert str(problem.steps[0].symbol) == "F_d,roof,east"


@pytest.mark.parametrize(
    ("use", "cause"),
    [
        ({"use": "../../library/beam-ltb"}, "unknown block"),
        ({"use": "load-combination"}, r"needs `Q_k` \(the variable load"),
        ({"use": "load-combination", "with": {"Qk": "G_k"}}, "did you mean `Q_k`?"),
        ({"use": "load-combination", "with": {"Q_k": "1[m]"}}, "in `F_d`, cannot add"),
    ],
)
def test_a_block_that_is_used_wrongly_says_how(use, cause):
    with pytest.raises(FileError, match=cause):
        problem_of(use, givens={"G_k": "10 kN"})


@pytest.mark.parametrize(
    ("formula", "unit", "cause"),
    [
        ("tan(45 + t/2)^2", "", r"write `45\[deg\]`"),
        ("90 - t", "deg", r"write `90\[deg\]`"),
        ("sin(30)", "", r"write `30\[deg\]`"),
        ("atan(n)*180/pi", "deg", "converts the result"),
        ("100*n/7", "%", "converts the result"),
        ("1 if w >= 10 else 0", "", r"write `10\[%\]`"),
        ("0.3*f^(2/3)", "MPa", "if it is empirical"),
    ],
)
def test_a_bare_number_meant_in_degrees_or_per_cent_is_refused(formula, unit, cause):
    givens = {"t": "30 deg", "w": "15 %", "n": 2, "f": "30 MPa"}
    with pytest.raises(FileError, match=cause):
        problem_of({"id": "x", "formula": formula, "unit": unit}, givens=givens)


def test_degrees_and_percentages_written_properly_are_accepted():
    steps = ["K_p = tan(45[deg] + t/2)^2", "x = sin(pi/2 - t)/(1 + w)", "y = 20*w + 5"]
    problem = problem_of(*steps[:2], givens={"t": "30 deg", "w": "15 %"})
    assert keys(problem) == pytest.approx({"K_p": 3, "x": 3**0.5 / 2 / 1.15})
    assert keys(problem_of(steps[2], givens={"w": "15 %"})) == {"y": 8}


@pytest.mark.parametrize(
    ("step", "givens", "cause"),
    [
        ('x = 1 if g == "s275" else 2', {"g": "S275"}, "never `s275`, but may be `S275`"),
        ("x = 1", {"L": {"from": "500 mm", "to": "2 m", "by": "1 m", "default": 1.5}}, "its own"),
        ("x = 1", {"L": {"from": 1, "to": 2, "step": 1}}, "did you mean `by`"),
        ("seed = 1", {}, "column of every file of scripts"),
        ("x = s.Iz/s.I_y", {"s": {"section": "UB"}}, "did you mean `s.I_z`"),
    ],
)
def test_a_likely_mistake_is_not_taken_in_silence(step, givens, cause):
    with pytest.raises(FileError, match=cause):
        problem_of(step, givens=givens)


def test_the_manual_lists_every_block():
    manual = (TIE_BAR.parents[2] / "docs" / "eurocode.md").read_text(encoding="utf-8")
    assert [name for name in block_names() if f"`{name}`" not in manual] == []


def test_stiffeners_and_type_b_follow_figure_6_1():
    problem = problem_of(
        {"use": "steel", "with": {"t": "section.t_f"}},
        {"use": "patch-web"},
        {"use": "patch-load-span", "with": {"type": '"b"', "bearing": "50[mm]", "F_Ed": "1[kN]"}},
        givens={
            "section": {"section": "UB 610x178x82"},
            **{"a": "250 mm", "grade": "S355", "annex": "recommended"},
        },
    )
    key = keys(problem, a="1146 mm")
    assert key["k_F"] == pytest.approx(3.5 + 2 * 0.5**2)
    assert keys(problem, a="150 mm")["l_y"] == 150


def test_parts_take_letters_and_hold_the_steps_under_them():
    problem = problem_of("x = 1", {"part": "One"}, "y = 2", "z = 3", {"part": "Two"}, "w = 4")
    parts = [(part.label, [step.id for step in part.steps]) for part in problem.parts]
    assert parts == [("", ["x"]), ("a", ["y", "z"]), ("b", ["w"])]


def test_a_trial_works_a_later_step_out_with_another_value():
    problem = problem_of("x = 2 if trial(z, x=2) > 10 else 3", "y = x + 1", "z = y^2")
    assert keys(problem) == {"x": 3, "y": 4, "z": 16}


def test_a_trial_cannot_recurse_or_grow_without_bound():
    with pytest.raises(FileError, match="depends on itself"):
        problem_of("x = trial(x, y=1)", "y = 1")
    doubling = [f"x{n + 1} = x{n} + x{n}" for n in range(60)]
    with pytest.raises(FileError, match="more than 1000 terms"):
        problem_of("x0 = 1", *doubling, "y = trial(x60, x0=2)")


def test_a_value_with_no_result_matters_only_where_it_is_read():
    problem = problem_of("y = 0 if n == 1 else gap", values={"gap": "6/(n - 1)"}, givens={"n": 1})
    assert (keys(problem), keys(problem, n="3")) == ({"y": 0}, {"y": 3})


def test_a_section_s_property_can_be_overridden_in_the_file_or_by_hand():
    section = {"section": "IPE 300", "properties": {"A": "50 cm^2"}}
    problem = problem_of({"id": "x", "formula": "s.A/s.h", "unit": "mm"}, givens={"s": section})
    assert keys(problem)["x"] == pytest.approx(5000 / 300)
    assert keys(problem, **{"s.h": "250 mm"})["x"] == 20
