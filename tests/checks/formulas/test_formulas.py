import contextlib
import math
import operator

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checks.errors import InputError
from checks.formulas.compile import UNDEFINED, compile_formula
from checks.formulas.dimensions import Other, SortChecker
from checks.formulas.parse import parse_formula
from checks.formulas.printing import plain_text
from checks.formulas.symbols import Symbol
from checks.units import FORCE, LENGTH, NUMBER


def value(text, **names):
    return compile_formula(parse_formula(text))(names)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 - (2 - 3)", 2),
        ("12/(2/3)", 18),
        ("12/2/3", 2),
        ("2*(1/4)", 0.5),
        ("-2^2", -4),
        ("(-2)^2", 4),
        ("2^3^2", 512),
        ("4*2^-1", 2),
        ("27^(1/3)", 3),
        ("3.2[m] + 100[mm]", 3300),
        ("2[kN/m^2]", 0.002),
        ("sin(30[deg]) + cos(pi)", -0.5),
        ("atan2(1, 1)", math.pi / 4),
        ("ln(exp(2)) + log10(1000)", 5),
        ("min(3, 1, 2) + max(1, 5) + abs(-1)", 7),
        ("round(2.5) + round(-0.5)", 2),
        ("round(1.005, 2)", 1.01),
        ("figures(28.25, 3)", 28.3),
        ("ceil(0.1*3/0.1) + floor(0.7/0.1)", 10),
        ("1 if 2 < 3 <= 3 else 0", 1),
        ("1 if not (true and false) or false else 0", 1),
        ('1 if "a" != "b" else 0', 1),
        ("5 + 1/inf", 5),
        ("2 × 3 − 1", 5),
    ],
)
def test_formulas_give_their_values(text, expected):
    assert value(text) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    "name", ["E", "I", "S", "N", "e", "gamma", "beta", "lambda", "is", "values", "power", "abs"]
)
def test_names_that_python_or_sympy_reserve_are_ordinary(name):
    assert value(f"abs({name})^0.5 + 1 if {name} > 0 else 0", **{name: 4.0}) == 3


def test_binary_noise_decides_nothing():
    assert value("0.1 + 0.2 - 0.3") == 0
    assert value("cos(90[deg])") == 0
    assert value("0.1 + 0.2 <= 0.3 and 0.1*3 == 0.3 and not 0.3 < 0.1*3") is True
    assert value("1.000001 <= 1") is False


def test_only_the_branch_that_is_taken_is_evaluated():
    assert value("1 if n == 1 or 1/(n - 1) > missing else missing", n=1.0) == 1


@pytest.mark.parametrize("text", ["1/0", "sqrt(-1)", "abs((-8)^0.5)", "ln(0)", "9^9^9^9", "x"])
def test_a_formula_without_a_value_says_so_at_once(text):
    with pytest.raises(UNDEFINED):
        value(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("__import__('os')", "has no meaning"),
        ("a.b.c", "has no meaning"),
        ("a[0]", r"100\[mm\]"),
        ("lambda: 1", "has no meaning"),
        ("f(*a)", "cannot read"),
        ("f(x=1)", "cannot read"),
        ("(1, 2)", "cannot read"),
        ("2 a", r"write `\*` between factors"),
        ("100 mm", r"100\[mm\]"),
        ("2(a + b)", "before a bracket"),
        ("(a + b", "do not pair up"),
        ("a = b", "right-hand side"),
        ("a if b", "needs an `else`"),
        ("3[furlong]", "unknown unit"),
        ("1e999", "too large"),
        ("", "empty"),
        ("-" * 500 + "1", "nested"),
        ("(" * 300 + "1" + ")" * 300, "cannot read"),
        ("1+" * 2000 + "1", "longer than"),
        ("(1<" * 40 + "1" + "<1)" * 40, "more than 1000 terms"),
    ],
)
def test_what_is_not_a_formula_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_formula(text)


CHECKER = SortChecker({"F": FORCE, "L": LENGTH, "n": NUMBER, "w": Other.TEXT, "f_y": FORCE}, {})


@pytest.mark.parametrize(
    ("text", "sort"),
    [
        ("F*L", FORCE * LENGTH),
        ("sqrt(L^2 + 100[mm]*L)", LENGTH),
        ("(L^3)^(1/3)", LENGTH),
        ("max(F, 0)", FORCE),
        ("0 if n > 1 else L", LENGTH),
        ("n^n", NUMBER),
        ('F > 0 and w == "a"', Other.TRUTH),
    ],
)
def test_sorts_are_inferred(text, sort):
    assert CHECKER.sort_of(parse_formula(text)) == sort


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("F + F*L", "cannot add a force .* and a moment"),
        ("L + 100", "give a constant its unit"),
        ("min(F, L)", "cannot compare"),
        ("F if n > 1 else L", "cannot choose between"),
        ("F if n else F", "where a yes or no is needed"),
        ("sin(L)", "where a pure number is needed"),
        ("round(L)", "divide it by a unit"),
        ("L^n", "power must be a constant"),
        ("L^9^9^9", "cannot be raised"),
        ("w*2", "is a word"),
        ("fy", "unknown name `fy`; did you mean `f_y`?"),
        ("sqr(n)", "did you mean `sqrt`?"),
        ("n(1 + n)", "to multiply"),
        ("sqrt(n, n)", "cannot take 2 arguments"),
    ],
)
def test_unsound_formulas_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        CHECKER.sort_of(parse_formula(text))


@pytest.mark.parametrize(
    ("name", "printed"),
    [("lambda_LT", "λ_LT"), ("M_b_Rd", "M_b,Rd"), ("m_2", "m₂"), ("section.t_f", "t_f")],
)
def test_a_name_prints_as_its_symbol(name, printed):
    assert str(Symbol.of(name)) == printed


def test_plain_text_keeps_the_order_and_only_the_brackets_needed():
    formula = parse_formula("((0.02)*(h/t)^2) - (b - c) + sqrt(a + 1)/(x*y)")
    assert plain_text(formula) == "0.02·(h/t)² − (b − c) + √(a + 1)/(x·y)"


OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def combined(parts):
    (left, a), sign, (right, b) = parts
    return (f"({left}){sign}({right})", OPERATIONS[sign](a, b)) if b else (f"-({left})", -a)


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.recursive(
        st.integers(0, 9).map(lambda n: (str(n), float(n))),
        lambda inner: st.tuples(inner, st.sampled_from(list(OPERATIONS)), inner).map(combined),
        max_leaves=8,
    )
)
def test_compiled_arithmetic_agrees_with_python(case):
    text, expected = case
    assert value(text) == pytest.approx(expected)


PIECES = [*"FLnw0129.+-*/^()<>=,[]\"' ", "if", "else", "and", "not", "sqrt(", "min(", "trial("]


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_is_either_refused_or_safe_to_evaluate(text):
    try:
        formula = parse_formula(text)
        CHECKER.sort_of(formula)
    except InputError as error:
        result = str(error)
    else:
        result = 0.0
        with contextlib.suppress(*UNDEFINED):
            result = compile_formula(formula)({"F": 2.0, "L": 3.0, "n": -1.0, "w": "a"})
    assert isinstance(result, float | bool | str)
