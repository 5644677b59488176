from xml.etree import ElementTree

import pytest

from checks.formulas.mathml import mathml, numeral, symbol_mathml
from checks.formulas.parse import parse_formula
from checks.formulas.symbols import Symbol

LAYOUTS = {
    "mfrac": "frac[{}|{}]",
    "msub": "{}_{}",
    "msup": "{}^[{}]",
    "msubsup": "{}_{}^[{}]",
    "mover": "bar[{}]",
}


def elements(markup):
    return ElementTree.fromstring(f"<p>{markup}</p>")


def read(element):
    """What a reader sees, with the layout spelt out."""
    parts = [read(child) for child in element]
    if element.tag in LAYOUTS:
        return LAYOUTS[element.tag].format(*parts)
    if element.tag in ("msqrt", "mtr"):
        return {"msqrt": "√[{}]", "mtr": "<{}>"}[element.tag].format("".join(parts))
    text = "".join(parts) or element.text or ""
    return text.translate({0x2061: "", 0x2062: " ", 0xA0: " "})


@pytest.mark.parametrize(
    ("formula", "seen"),
    [
        ("z + a - b", "z+a−b"),
        ("a - (b - c)", "a−(b−c)"),
        ("a - (b + c)*d", "a−(b+c) d"),
        ("a + -b", "a+(−b)"),
        ("a*-b", "a (−b)"),
        ("-(a + b)", "−(a+b)"),
        ("-a^2", "−a^[2]"),
        ("(-a)^2", "(−a)^[2]"),
        ("(a^b)^c", "(a^[b])^[c]"),
        ("a^(2/3)", "a^[2/3]"),
        ("sqrt(a)^3", "(√[a])^[3]"),
        ("(3[mm])^2", "(3 mm)^[2]"),
        ("0.9*k_F*E*t_w^3/h_w", "frac[0.9 k_F E t_w^[3]|h_w]"),
        ("0.02*(h_w/t_f)^2", "0.02 (frac[h_w|t_f])^[2]"),
        ("M/(f*W/gamma_M0)", "frac[M|f W/γ_M0]"),
        ("1/(a/(b*c))", "frac[1|a/(b c)]"),
        ("2*3", "2×3"),
        ("a*2", "a×2"),
        ("2*10^3", "2×10^[3]"),
        ("2*(1/3)", "2×frac[1|3]"),
        ("5[m]*g", "5 m×g"),
        ("span*load", "span×load"),
        ("sqrt(235[N/mm^2]/f_y)", "√[frac[235 N/mm²|f_y]]"),
        ("min(0.5/lambdabar_F, 1)", "min(frac[0.5|bar[λ]_F],1)"),
        ("abs(a - b)", "|a−b|"),
        ("pi*inf", "π ∞"),
        ("0 < x <= 1", "0<x≤1"),
        ("a < b and c != d", "a<b  and  c≠d"),
        ("(a < b or c < d) and e < f", "(a<b  or  c<d)  and  e<f"),
        ("a if x > 1 else b if x > 0 else c", "{<aif x>1><bif x>0><cotherwise>"),
    ],
)
def test_a_formula_reads_as_a_textbook_sets_it(formula, seen):
    assert read(elements(mathml(parse_formula(formula), display=True))) == seen


@pytest.mark.parametrize(
    ("formula", "seen"),
    [("h/b", "h/b"), ("a/b*c", "(a/b) c"), ("a/(b*c)", "a/(b c)"), ("(a + b)/c", "(a+b)/c")],
)
def test_in_running_text_a_fraction_takes_a_slash_and_keeps_its_meaning(formula, seen):
    assert read(elements(mathml(parse_formula(formula)))) == seen


def test_a_long_sum_comes_in_stretches_that_start_at_an_operator():
    formula = parse_formula("0.5*(1 + alpha_LT*(lambda_LT - lambda_LT_0) + beta_LT*lambda_LT^2)")
    first, *others = map(read, elements(mathml(formula, display=True)))
    assert first.startswith("0.5 (1")
    assert others
    assert all(stretch[0] in "+−" for stretch in others)


def test_words_and_symbols_are_escaped():
    hostile = "<b>&amp;</b>"
    markup = mathml(parse_formula(f'x == "{hostile}"'), symbols=lambda _: Symbol(hostile, hostile))
    assert read(elements(markup)) == f"{hostile}_{hostile}={hostile}"
    assert read(elements(symbol_mathml(Symbol(hostile)))) == hostile


@pytest.mark.parametrize(
    ("written", "printed"),
    [
        ("1200", "1200"),
        ("210000", "210\u202f000"),
        ("-1234567.25", "−1\u202f234\u202f567.25"),
        ("0.000125", "0.000125"),
        ("2.5e-07", "2.5\xa0×\xa010⁻⁷"),
    ],
)
def test_numerals(written, printed):
    assert numeral(written) == printed
