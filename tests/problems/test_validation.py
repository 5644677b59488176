import pytest

from problems import validation
from problems.files import load_problem
from problems.library import find_problem, library_names
from problems.validation import validate
from tests.support.problems.problem_files import TIE_BAR, problem_of

DIGITS = {"from": 1, "to": 4, "by": 1}


def messages(remarks):
    return " ".join(remark.message for remark in remarks)


@pytest.mark.parametrize("name", library_names())
def test_the_library_has_no_fault_and_no_verdict_near_its_limit(name):
    report = validate(find_problem(name), 300)
    assert report.faults == []
    assert "of its limit" not in messages(report.warnings)
    assert report.different > 250


def test_the_report_has_the_rejected_share_the_mix_and_the_ranges():
    problem = problem_of(
        {"id": "F", "formula": "x*1000[N]", "unit": "kN"},
        {"id": "ok", "verdict": "F < 2.5[kN]"},
        givens={"x": DIGITS},
        require=["x > 1"],
    )
    report = validate(problem)
    assert (report.faults, report.warnings, report.different) == ([], [], 3)
    assert report.ranges == [("F", 2, 4, "kN")]
    assert report.rejected_share == pytest.approx(1 / 4, abs=0.04)
    assert report.verdicts["ok"] == report.all_pass_share == pytest.approx(1 / 3, abs=0.05)


def test_the_tie_bar_passes_with_a_warning_about_its_limit():
    report = validate(find_problem(str(TIE_BAR)))
    assert report.faults == []
    assert "`adequate` is within 1% of its limit" in messages(report.warnings)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("N_Rd: 330 kN", "N_Rd: 333 kN", "expects `N_Rd` to be 333 kN, but it is 330 kN"),
        ("adequate: true", "adequate: false", "expects `adequate` to be false, but it is true"),
        ("{b: 120 mm}", "{b: 0 mm}", "in this example, `utilisation` has no value"),
    ],
)
def test_a_wrong_example_is_a_fault_at_its_line(old, new, cause):
    text = TIE_BAR.read_text(encoding="utf-8").replace(old, new)
    [fault] = validate(load_problem(text, "tie"), 20).faults
    assert (fault.line, cause in fault.message) == (33, True)


@pytest.mark.parametrize(
    ("steps", "require", "cause"),
    [
        (["y = sqrt(x - 1.5)"], [], "`y` has no value for these givens: it takes a root"),
        (["y = 1/(x - x)"], [], "in 100% of draws"),
        (["y = x - 2"], [], "`y` is zero in"),
        (["a = 1000.4*x", "b = 999.1*x", "y = a - b"], [], "`y` is ill-conditioned"),
        (["y = sqrt(x^2 + 10000) - 100"], [], "`y` is ill-conditioned"),
        (["y = x"], ["x > 9"], "most failed `x > 9`"),
    ],
)
def test_a_step_that_cannot_be_marked_fairly_is_a_fault(steps, require, cause):
    problem = problem_of(*steps, givens={"x": DIGITS}, require=require)
    assert cause in messages(validate(problem, 50).faults)


@pytest.mark.parametrize(
    ("step", "require"),
    [
        ("y = sqrt(x - 1.5)", ["x > 1"]),
        ({"id": "y", "formula": "x - 2", "tolerance": 0.01}, []),
        ("y = x if x > 2 else 0", []),
        ("y = max(x - 2.5, 0)", []),
    ],
)
def test_each_has_its_remedy(step, require):
    assert validate(problem_of(step, givens={"x": DIGITS}, require=require), 50).faults == []


def test_a_verdict_that_can_be_guessed_is_a_warning():
    report = validate(problem_of({"id": "ok", "verdict": "x < 9"}, givens={"x": DIGITS}), 50)
    assert report.faults == []
    assert "`ok` is yes in 100% of variants" in messages(report.warnings)


@pytest.mark.parametrize(
    ("value", "unit", "printed", "agrees"),
    [
        ("10.4[kN]", "kN", "10 kN", True),
        ("10.4[kN]", "kN", "10.0 kN", False),
        ("254[kN]", "kN", "250", True),
        ("0.0254", "", "0.025", True),
        ("0.0254", "", "0.0250", False),
        ("-2.54[m]", "m", "-2.50 m", False),
        ("24.4[deg]", "deg", "24 deg", True),
        ("24.6[deg]", "deg", "24 deg", False),
    ],
)
def test_an_example_is_held_to_the_figures_that_it_prints(value, unit, printed, agrees):
    step = {"id": "y", "formula": value} | ({"unit": unit} if unit else {})
    problem = problem_of(step, examples=[{"expect": {"y": printed}}])
    assert (validate(problem, 1).faults == []) is agrees


def test_a_condition_that_a_students_draws_might_never_meet_is_a_fault():
    givens = {"x": {"from": 1, "to": 4000, "by": 1}}
    [fault] = validate(problem_of("y = x", givens=givens, require=["x == 1"]), 10).faults
    assert "a student might get none" in fault.message


def test_drawing_stops_when_its_time_is_up(monkeypatch):
    monkeypatch.setattr(validation, "_MOST_SECONDS", 0)
    report = validate(problem_of("y = x", givens={"x": DIGITS}))
    assert "only 1 of 1000 variants were tried" in messages(report.warnings)


def rectangle(width):
    keys = {"kind": "rectangle", "caption": "A", "description": "B", "depth": "1[m]"}
    return {"figures": [keys | {"width": width}]}


@pytest.mark.parametrize(
    ("step", "keys", "cause"),
    [
        ("y = x", {"statement": "Take {q}."}, "shows `q`, which has no value in"),
        ("y = x", {"data": [{"title": "A", "show": ["q"]}]}, "shows `q`, which has no value in"),
        ("y = x", rectangle("q*1[m]"), "`q*1[m]` has no value in"),
        ("y = x", rectangle("(x - 2)*1[m]"), "`(x - 2)*1[m]` is negative in"),
        ("y = x - 9", {"givens": {"x": DIGITS | {"default": 9}}}, "the defaults, `y` is zero"),
        ({"id": "y", "formula": "x*1[kN]", "unit": "kN", "tolerance": "5 kN"}, {}, "than any key"),
    ],
)
def test_what_would_puzzle_or_favour_a_student_is_a_warning(step, keys, cause):
    keys = {"givens": {"x": DIGITS}, "values": {"q": "1/(x - 1)"}} | keys
    report = validate(problem_of(step, **keys), 20)
    [warning] = report.warnings
    assert (report.faults, cause in warning.message) == ([], True)
