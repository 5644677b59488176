import pytest

from problems.files import load_problem
from problems.library import find_problem, library_names
from problems.validation import validate
from tests.support.problem_files import TIE_BAR, problem_of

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
