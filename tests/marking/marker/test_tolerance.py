import pytest

from marking.marker.marker import Marker
from marking.marker.results import Policy
from problems.library import find_problem
from problems.variants import make_variant
from tests.support.problems.marking import marked, outcomes
from tests.support.problems.problem_files import TIE_BAR, problem_of

TIE = find_problem(str(TIE_BAR))


def one_step(key, **keys):
    return problem_of({"id": "x", "formula": key, **keys})


@pytest.mark.parametrize(
    ("key", "right", "wrong"),
    [
        ("100", ["101", "99", "1.0e2", "99.0"], ["101.01", "98.99", "-100"]),
        ("-100", ["-101", "−99"], ["-101.01", "100"]),
        ("0.7", ["0.707", "0.693"], ["0.70701", "0.69299"]),
        ("0.2969", ["0.30", "0.297", "30%"], ["0.3", "0.300", "0.29"]),
        ("104", ["1.0e2", "103"], ["100", "1e2"]),
        ("1.25", ["1.2", "1.3"], ["1", "1.20"]),
        ("0.96", ["0.96"], ["1.0", "1"]),
        ("0", ["0", "0.00", "-0"], ["0.0001", "1e-30"]),
        ("0.1 + 0.2 - 0.3", ["0"], ["5.55e-17"]),
    ],
)
def test_an_answer_is_within_1_per_cent_or_rightly_rounded(key, right, wrong):
    expected = dict.fromkeys(right, "c") | dict.fromkeys(wrong, "i")
    assert {typed: outcomes(one_step(key), x=typed) for typed in expected} == expected


@pytest.mark.parametrize(
    ("key", "tolerance", "edge", "beyond"),
    [
        ("330[kN]", "2%", "336.6", "336.61"),
        ("330[kN]", "500 N", "329.5", "329.49"),
        ("0[kN]", "0.1 kN", "-0.1", "0.101"),
        ("330[kN]", "0%", "330.0", "330.01"),
    ],
)
def test_a_step_may_set_its_tolerance(key, tolerance, edge, beyond):
    problem = one_step(key, unit="kN", tolerance=tolerance)
    assert (outcomes(problem, x=edge), outcomes(problem, x=beyond)) == ("c", "i")


def test_an_assignment_s_tolerance_holds_where_the_step_sets_none():
    steps = marked(TIE, Policy(tolerance="5%"), N_Ed="283", N_Rd="340")
    assert (steps["N_Ed"].outcome, steps["N_Rd"].outcome) == ("correct", "incorrect")


def test_an_assignment_s_absolute_tolerance_holds_only_for_its_own_dimension():
    policy = Policy(tolerance="10 kN")
    assert marked(TIE, policy, N_Ed="280")["N_Ed"].outcome == "correct"
    assert marked(TIE, policy, utilisation="0.9")["utilisation"].outcome == "incorrect"


def test_significant_figures_can_be_required_except_of_an_exact_value():
    problem = problem_of({"id": "x", "formula": "0.599", "figures": 3}, "y = 6", "z = 1.132")
    steps = marked(problem, Policy(figures=4), x="0.60", y="6", z="1.13")
    assert [step.slip for step in steps.values()] == ["too_few_figures", None, "too_few_figures"]
    assert marked(problem, Policy(figures=4), x="0.599")["x"].outcome == "correct"


@pytest.mark.parametrize("typed", ["270", "270 kN", "270000 N", "0.27 MN", "N_Ed = 135 + 135 KN"])
def test_a_typed_unit_is_converted(typed):
    step = marked(TIE, N_Ed=typed)["N_Ed"]
    assert (step.outcome, step.read, step.score, step.typed) == ("correct", 270, 2, typed)


def test_zero_matches_with_or_without_a_unit():
    problem = one_step("0", unit="kNm")
    assert [outcomes(problem, x=typed) for typed in ("0", "0 kNm", "0 Nmm")] == ["c"] * 3


def test_a_unit_of_the_wrong_dimension_is_wrong_but_its_number_is_carried():
    steps = marked(TIE, N_Ed="300 kNm", N_Rd="330 mm", utilisation="0.909")
    assert [steps[name].slip for name in ("N_Ed", "N_Rd")] == ["wrong_dimension"] * 2
    assert (steps["N_Rd"].score, steps["N_Rd"].read) == (0, None)
    assert "a moment" in steps["N_Ed"].feedback
    assert steps["utilisation"].outcome == "follow_through"


def test_an_assignment_may_give_a_share_for_a_unit_slip():
    policy = Policy(unit_slip_share=0.5)
    scores = [marked(TIE, policy, N_Ed=t)["N_Ed"].score for t in ("270000", "270 kNm", "99 kNm")]
    assert scores == [1, 1, 0]


def test_unreadable_is_not_wrong_and_does_not_stop_the_script():
    steps = marked(TIE, N_Ed="1,234", N_Rd=" ", utilisation="0,818", adequate="perhaps")
    assert [s.outcome for s in steps.values()] == ["unreadable", "blank", "correct", "unreadable"]
    assert steps["N_Ed"].read is None


def test_the_total_counts_what_is_marked_automatically_in_the_page_s_order():
    problem = problem_of(
        {"id": "late", "formula": "2*early", "marks": 0.1},
        {"id": "sketch", "rubric": [{"text": "A sketch", "marks": 4}]},
        {"id": "early", "formula": "5", "marks": 0.2},
    )
    script = Marker(make_variant(problem).solution).mark(
        {"late": "12", "early": "6", "sketch": "x"}
    )
    assert [(s.id, s.outcome) for s in script.steps] == [
        ("late", "follow_through"),
        ("early", "incorrect"),
    ]
    assert (script.score, script.out_of) == (0.1, 0.3)
