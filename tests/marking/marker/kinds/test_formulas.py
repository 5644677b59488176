from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.core.cache import clear_cache

from checks.documents import FileError
from checks.formulas.parse import parse_formula
from checks.formulas.symbols import Symbol
from marking.marker.kinds import algebra
from marking.marker.reading import describe_expression
from problems.variants import make_variant
from tests.support.problems.marking import marked, outcomes
from tests.support.problems.problem_files import problem_of

SIZES = {"b": "100 mm", "h": "200 mm"}
RECTANGLE = problem_of(
    {"id": "I", "expression": "b*h^3/12"},
    {"id": "I_y", "formula": "I", "unit": "cm^4"},
    givens=SIZES,
)


def asking(expression, givens=SIZES, values=None, **keys):
    step = {"id": "x", "expression": expression, **keys}
    return problem_of(step, givens=givens, values=values or {})


@pytest.mark.parametrize(
    "typed",
    [
        "b*h^3/12",
        "bh^3/12",
        "b h³ / 12",
        "I = (1/12) b·h**3",
        "h*h*h*b/12",
        "b(h/2)^3*2/3",
        "0.0833bh^3",
        "0,0833 × b × h^3",
        "((b + h)^2 - b^2 - h^2)*h^2/24",
        "sqrt(b^2*h^6)/12",
    ],
)
def test_any_equivalent_formula_is_correct(typed):
    assert outcomes(RECTANGLE, I=typed) == "c"


@pytest.mark.parametrize(
    ("typed", "slip"),
    [
        ("b*h/12", "missing_power"),
        ("b*h^2/12", "wrong_power"),
        ("b*h^3", "missing_factor"),
        ("12/(b*h^3)", "inverted"),
        ("b + h", "wrong_dimension"),
        ("h*b^3/12", None),
        ("0.08*b*h^3", None),
        # Right for these givens, where h is 2b, but not in general.
        ("h^4/24", None),
        ("66666667", "wrong_dimension"),
        ("b*h^3/12 + b^4/1000000", None),
        ("9^9^9^9*b", "wrong_dimension"),
        ("b*h^3/(12 - 12)", None),
    ],
)
def test_any_other_is_incorrect_and_its_feedback_quotes_none_of_the_key(typed, slip):
    step = marked(RECTANGLE, I=typed)["I"]
    assert (step.outcome, step.slip) == ("incorrect", slip)
    assert "12" not in step.feedback


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("b*d^3/12", "`d` is not known here. Use b and h."),
        ("b/12h", "whole divisor in brackets"),
        ("bh3/12", "Put `*` or `^` before `3`"),
        ("b*(h^3/12", "not a whole formula"),
        ("sqrt(b, h)", "wrong number of values"),
        ("__import__('os')", "not known here"),
        ("b if h else h", "not known here"),
        ("b*" * 200 + "b", "too long"),
    ],
)
def test_what_cannot_be_read_says_how_to_mend_it(typed, advice):
    step = marked(RECTANGLE, I=typed)["I"]
    assert step.outcome == "unreadable"
    assert advice in step.feedback


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("√(W_pl,y fy/Mcr)", "√(W_pl,y·f_y/M_cr)"),
        ("2π√λ_LT", "2·π·√λ_LT"),
        ("lambda_LT^-2 m2", "λ_LT^(−2)·m₂"),
        ("min(m₂; 1.5)", "min(m₂, 1.5)"),
    ],
)
def test_the_student_is_told_how_a_formula_is_read(typed, shown):
    symbols = {n: Symbol.of(n) for n in ("section.W_pl_y", "f_y", "M_cr", "lambda_LT", "m_2")}
    assert describe_expression(typed, symbols, "point") == (True, f"read as {shown}")


def test_the_value_of_a_wrong_formula_is_followed_through():
    assert outcomes(RECTANGLE, I="h*b^3/12", I_y="1667") == "if"
    assert outcomes(RECTANGLE, I="h*b^3/12", I_y="6667") == "ic"


def test_a_right_formula_passes_an_earlier_slip_on():
    problem = problem_of("a = 10", {"id": "f", "expression": "a^2"}, "c = f + 1")
    assert outcomes(problem, a="12", f="a*a", c="145") == "icf"


def test_a_value_may_be_named_or_written_out_where_both_are_offered():
    givens = SIZES | {"f_y": "275 MPa"}
    problem = asking("W*f_y", givens, {"W": "b*h^2/6"}, using=["b", "h"])
    typed = ("W fy", "f_y*b*h^2/6", "f_y*b*h^2/4")
    assert [outcomes(problem, x=text) for text in typed] == ["c", "c", "i"]


def test_constants_are_typed_in_n_and_mm_and_the_printed_key_earns_the_marks():
    problem = asking("sqrt(0.235[GPa]/f_y)", {"f_y": "355 MPa"})
    key = make_variant(problem).solution.key(problem.steps[0])
    assert (key, outcomes(problem, x=key)) == ("√(235/f_y)", "c")


def test_identities_alternatives_and_authored_slips_count():
    slips = [{"formula": "b*sin(t)", "feedback": "that is the other component"}]
    givens = {"b": "3 kN", "t": "30 deg"}
    problem = asking("b*cos(t)", givens, alternatives=[{"formula": "-b*cos(t)"}], slips=slips)
    typed = ("b(1 - 2 sin(t/2)^2)", "-b cos(t)", "b sin(t)")
    results = [marked(problem, x=text)["x"] for text in typed]
    assert [(r.outcome, r.slip) for r in results] == [
        ("correct", None),
        ("correct", None),
        ("incorrect", "authored"),
    ]


@pytest.mark.parametrize(
    ("key", "typed", "outcome"),
    [
        ("b*h^3/12", "0.0833*b*h^3*(sin(b)^2 + cos(b)^2)", "c"),
        ("b/3 + h/6", "0.333b + 0.167h", "c"),
        ("b/3 + h/6", "0.33b + 0.167h", "c"),
        ("b/3 + h/6", "0.333b + 0.17h", "i"),
        # 0.3% out at most, for these givens, but the second coefficient is 10% out.
        ("b + h/100", "b + 0.011h", "i"),
        ("pi*(b + h)^2/4 - b*h/3", "0.785b^2 + 1.24b*h + 0.785h^2", "c"),
        ("sqrt(2*b*h) + h/3", "1.414*sqrt(h)*sqrt(b) + 0.333h", "c"),
        ("b^2/(3*(b + h)) + h/7", "b*b/3/(h + b) + 0.143h", "c"),
        ("b^2/(3*(b + h)) + h/7", "0.333*b^2/(b + h) + 0.143h", "c"),
        ("b^2/(3*(b + h)) + h/7", "b^2/(3b + 3.1h) + 0.143h", "i"),
        ("b*ln(h/b)/3 + h/7", "0.333b*(ln(h) - log(b)) + 0.143h", "c"),
        ("b*cos(b/h)/3 + h/7", "0.333b*sin(pi/2 - b/h) + 0.143h", "c"),
        ("b*tan(b/h)/3 + h/7", "0.143h - 0.333b*tan(-b/h)", "c"),
        ("min(b, h)/3 + h/7", "0.143h + 0.333*min(h, b)", "c"),
        ("min(b, h, 2*b)/3 + h/7", "0.333*min(min(b, h), 2b) + 0.143h", "c"),
        ("min(b, h, 2*b)/3 + h/7", "0.333*min(max(b, h), 2b) + 0.143h", "i"),
        ("abs(b - h)/3 + h/7", "0.333*abs(h - b) + 0.143h", "c"),
        ("abs(b - h)/3 + h/7", "0.333*sqrt((h - b)^2) + 0.143h", "c"),
        ("abs(b - h)/3 + h/7", "0.333*(h - b) + 0.143h", "i"),
        ("(b + h*sqrt(3)/3)*(b - h/sqrt(3)) + h^2", "b^2 + 0.667h^2", "c"),
        ("b*h + pi*h^2/4", "b*h + 0.785h^2 + b^2/sqrt(2) - sqrt(2)*b^2/2", "c"),
    ],
)
def test_each_coefficient_may_be_rounded_within_the_tolerance(key, typed, outcome):
    assert outcomes(asking(key), x=typed) == outcome


def test_algebra_stops_at_its_count_of_terms_and_that_costs_an_exact_formula_no_mark(monkeypatch):
    key, typed = parse_formula("b*h^3/12"), parse_formula("((b + h)^2 - b^2 - h^2)*h^2/24")
    assert algebra.is_same(typed, key, 0)
    monkeypatch.setattr(algebra, "MAX_TERMS", 0)
    assert not algebra.is_same(typed, key, 0)
    assert outcomes(RECTANGLE, I="((b + h)^2 - b^2 - h^2)*h^2/24") == "c"
    assert outcomes(RECTANGLE, I="b*h^3*(sin(b)^2 + cos(b)^2)/12") == "c"


def test_the_count_is_the_same_with_a_cold_cache_a_warm_one_and_in_another_thread(monkeypatch):
    # 2 terms for b + h, 2 made and 2 kept for one factor, 4 made and 3 kept for both.
    key, typed = parse_formula("b^2 + h^2 + 2*b*h"), parse_formula("(b + h)^2")
    for limit, is_enough in ((13, True), (12, False)):
        monkeypatch.setattr(algebra, "MAX_TERMS", limit)
        clear_cache()
        with ThreadPoolExecutor() as pool:
            cold = pool.submit(algebra.is_same, typed, key, 0).result()
        assert cold == algebra.is_same(typed, key, 0) == is_enough


@pytest.mark.parametrize(
    "hostile",
    [
        "(a + b + c + d + e + f)^60",
        "((a + b)^60)^60",
        "(1e-300 + a)^60",
        "((((9^60)^60)^60)^60)^60*a",
        "a^1000000",
    ],
)
def test_a_formula_too_large_to_multiply_out_is_given_up(hostile):
    assert not algebra.is_same(parse_formula(hostile), parse_formula(hostile), 0)


def test_huge_powers_never_reach_sympy():
    assert outcomes(RECTANGLE, I="b*h^3/12*((1.000000000000001^999)^999)") == "c"
    assert outcomes(RECTANGLE, I="b*h^3/12*1^(b/b*9^99)") == "c"


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"expression": "b if b > h else h"}, "cannot type `if`"),
        ({"expression": "b > h"}, "belongs under `verdict`"),
        ({"expression": "b", "using": ["depth"]}, "unknown name `depth`"),
    ],
)
def test_a_key_that_no_student_could_type_is_refused(keys, cause):
    with pytest.raises(FileError, match=cause):
        asking(**keys)


PIECES = [*"bh0129.,+-*/^()√π² =", "sqrt(", "min(", "ln(", "exp(", "12", "e"]


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join) | st.text(max_size=8))
def test_any_text_gets_an_outcome_and_the_script_goes_on(typed):
    assert marked(RECTANGLE, I=typed, I_y="6667")["I_y"].outcome == "correct"
