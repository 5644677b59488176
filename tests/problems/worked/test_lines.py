import math
import re

import pytest

from checks.units import parse_quantity
from problems.library import library_names
from problems.worked.lines import own_workings, workings
from tests.problems.worked.calculator import calculate
from tests.support.problems.typeset import bar, library, parsed, plainly, words

_RESULT = re.compile(r"=(−?[\d .]+)(?:× 10([⁻⁰¹²³⁴-⁹]+))? ?(.*)")
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def lines(html):
    wide = re.sub(r'<span class="in-line">.*?</span>', "", html)
    return [line.strip() for line in words(wide).splitlines() if line.strip()]


def working(variant, step):
    return lines(workings(variant)[step])


def read_result(side):
    """The number, half a unit of its fourth figure, and its unit."""
    digits, power, unit = _RESULT.fullmatch(plainly("".join(side.itertext()))).groups()
    digits = digits.replace(" ", "").replace("−", "-")
    scale = 10.0 ** int((power or "0").translate(_LOWERED))
    number = float(digits) * scale
    fourth = 10.0 ** (math.floor(math.log10(abs(number) or 1e-9)) - 3)
    return number, 0.5001 * fourth, unit


def calculations(html):
    """Each printing of a formula's numbers, with the sides that follow it."""
    for line in parsed(html).iter("div"):
        sides = [s for s in line.iter("span") if s.get("class") == "side"]
        if "line" not in line.get("class", "").split() or not sides:
            continue
        results = [s for s in sides[1:] if len(list(s.iter("mn"))) == len(list(s.iter("mo"))) == 1]
        results = [s for s in results if _RESULT.fullmatch(plainly("".join(s.itertext())))]
        working = [side for side in sides if side not in results]
        is_named = "equation" in line.get("class")
        if len(working) - is_named == 2:
            for printing in working[-1].findall("span") or [working[-1]]:
                yield printing, results


@pytest.mark.parametrize("name", library_names())
def test_the_printed_numbers_give_the_printed_result_on_a_calculator(name):
    for seed in (None, *range(8)):
        variant = library(name, seed)
        keyed = 0
        for step, html in workings(variant).items():
            for numbers, results in calculations(html):
                first, half, unit = read_result(results[0])
                scale = {"°": math.pi / 180, "%": 0.01}.get(unit, 1)
                assert calculate(numbers) == pytest.approx(first * scale, abs=half * scale), (
                    seed,
                    step,
                )
                keyed += 1
                if len(results) > 1:
                    last, _, shown = read_result(results[1])
                    converted = parse_quantity(f"{first} {unit}").value
                    assert converted == pytest.approx(parse_quantity(f"{last} {shown}").value)
        assert keyed >= len(variant.problem.steps) / 2


def test_numbers_stay_as_given_where_their_units_agree():
    assert working(library("beam-ltb"), "M_Ed")[0] == "MEd=Pa=222.75×2.4=534.6 kNm"


@pytest.mark.parametrize(
    ("step", "line"),
    [
        ("formula: 'b*2.5[m]*f_y', unit: MN", "=120.125×2500×275=82.59 × 10⁶ N=82.59 MN"),
        ("formula: 'N_Rd*sin(30[deg])', unit: kN", "=330.3×sin(30°)=165.2 kN"),
        ("formula: '2*(f_y/1[MPa])^0.5*1[MPa]', unit: MPa", "=2×2750.5=33.17 MPa"),
        ("formula: 'sqrt(N_Rd/(b*500[kg]))', unit: Hz", "330.3 × 10³0.120125×500=74.16 Hz"),
        ("formula: f_y*t^2, unit: kNm/m", "=27.5 × 10³ Nmm/mm=27.5 kNm/m"),
        ("formula: N_Rd/(b*t), unit: kPa", "=275 N/mm²=275 000 kPa"),
        ("formula: 'N_Rd - 330.3[kN]', unit: kN", "=330.34375−330.3=0.04375 kN"),
    ],
)
def test_mixed_units_angles_masses_and_small_differences(step, line):
    assert working(bar(f"  - {{id: x, {step}}}\n"), "x")[0].endswith(line)


def test_a_negative_number_is_bracketed_after_a_sign_and_under_a_power():
    more = "  - {id: x, formula: t - 3*t, unit: mm}\n  - {id: y, formula: -x + x^2/t, unit: mm}\n"
    assert working(bar(more), "y")[0].endswith("=−(−20)+(−20)210=60 mm")


def test_a_wide_root_is_also_written_in_pieces_that_a_phone_can_break():
    html = parsed(workings(library("beam-ltb"))["M_cr"])
    (in_line,) = (span for span in html.iter("span") if span.get("class") == "in-line")
    assert max(len("".join(stretch.itertext())) for stretch in in_line) <= 30


def test_a_check_shows_each_comparison_with_its_utilisation():
    more = """\
  - {id: thick, verdict: 't >= 8[mm]'}
  - {id: safe, verdict: 'thick and 400[kN] <= N_Rd and t <= b/12.013'}
"""
    assert working(bar(more), "safe")[1:] == [
        "t=10 mm≥8 mm utilisation 0.8, satisfied",
        "400 kN>Npl,Rd=330.3 kN utilisation 1.21, not satisfied",
        "b12.013=120.12512.013=10 mm",
        "t=10 mm>9.9996 mm utilisation 1.00004, not satisfied",
    ]


def test_a_symbol_that_no_table_shows_is_defined_where_it_is_first_used():
    assert working(library("beam-ltb"), "Q_k") == [
        "Qk=Wfull−Gk=600−60=540 kN",
        "Wfull=600 kN weight of the full tank",
        "Gk=60 kN weight of the empty tank",
    ]
    assert not any(line.startswith("Gk") for line in working(library("beam-ltb"), "F_d"))


def test_working_takes_the_variants_branch_and_says_why():
    slender = working(library("web-bearing"), "m_2")
    assert slender[0].endswith("=40.08 since λ¯F,trial=0.7057>0.5")
    stocky = working(library("web-bearing", section="UC 305x305x283"), "m_2")
    assert stocky[0].startswith("m2=0 since ")
    assert stocky[0].endswith("≤0.5")
    assert working(library("truss-angles", tie_bolts="3"), "N_u_Rd")[0].endswith("since ntie=3")


def test_a_branch_chosen_by_a_word_needs_no_reason():
    (general,) = working(library("beam-ltb"), "phi_LT")
    assert general.startswith("ΦLT=0.5(1+αLT(λ¯LT−0.2)+λ¯LT2)=")
    assert "since" not in general
    assert "β=0.75 correction factor" in working(library("beam-ltb", method="rolled"), "phi_LT")


def test_a_trial_reads_as_the_step_that_it_tries():
    assert working(library("web-bearing"), "m_2")[-1].endswith("which is λ¯F with m2=m2,slender")


def test_a_look_up_reads_as_words():
    alpha, curve = working(library("beam-ltb", method="general"), "alpha_LT")
    assert alpha == "αLT=0.34 from the table of imperfection factors, for curve b"
    assert curve.startswith("buckling curve: b from the table")
    assert curve.endswith("for the general method and h/b = 3.365")


def test_a_look_up_says_when_a_limit_changed_its_key():
    beta = working(library("truss-angles", tie_bolts="2", p_1="40"), "N_u_Rd")[1]
    assert beta.endswith("number of bolts = 2 and p₁/d₀ taken as 2.5")


def test_two_look_ups_that_give_one_value_are_both_named():
    more = """\
  - {id: worst, formula: 'max(web(t), flange(t))'}
tables:
  web: {title: webs, by: [thickness], rows: [[up to 20 mm, 1]]}
  flange: {title: flanges, by: [thickness], rows: [[up to 30 mm, 1]]}
"""
    assert re.findall(r"table of (\w+)", working(bar(more), "worst")[0]) == ["webs", "flanges"]


def test_a_term_that_infinity_removes_is_left_out():
    (line,) = working(library("web-bearing"), "k_F")
    assert line == "kF=6 from the table of load types, for type a"


def test_a_value_set_by_hand_is_not_credited_to_its_formula():
    assert working(library("beam-ltb", C_1="1.13"), "C_1") == ["C1=1.13 set by hand"]


def test_working_for_choices_and_for_conditions_that_were_never_reached():
    more = """\
  - {id: size, choice: '"<big>" if t > 5[mm] else "small"', options: [<big>, small]}
  - {id: safe, formula: '1 if t > 0 or b/(t - t) > 1 else 2'}
  - {id: fine, verdict: 't > 0 or b/(t - t) > 1'}
"""
    assert working(bar(more), "size") == ["<big> since t=10 mm>5 mm"]
    assert working(bar(more), "safe") == ["safe=1 since t=10 mm>0"]
    assert working(bar(more), "fine")[1:] == ["t=10 mm>0 satisfied"]


def test_a_slip_is_carried_through_a_step_left_blank_and_no_further_than_it_reaches():
    answers = {"F_d": 600e3, "M_Ed": 360e6, "M_cr": 700e6}
    own = own_workings(library("beam-ltb"), answers, {"F_d"})
    assert {step: lines(html) for step, html in own.items()} == {
        "M_Ed": ["MEd=Pa=150×2.4=360 kNm", "P=Fd4=6004=150 kN"]
    }


def test_own_numbers_that_give_no_value_have_no_working():
    answers = {"M_cr": -5e6, "lambda_LT": 1.0}
    assert own_workings(library("beam-ltb"), answers, {"M_cr"}) == {}
