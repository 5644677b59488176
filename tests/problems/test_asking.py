"""Asking only some steps of a problem."""

from pathlib import Path
from random import Random

import pytest

from checks.errors import InputError
from checks.nodes import Kind
from marking.marker.marker import Marker
from problems.files import load_problem
from problems.library import find_problem, library_names
from problems.sheets import question_sheet, solution_lines
from problems.variants import make_variant
from tests.support.classroom import TIE, text_of
from tests.support.problems.marking import marked, outcomes

CHAIN = """
format: 1
title: Hanger
statement: A hanger is {b} square, and carries {G}.
givens: {G: 10 kN, Q: 20 kN, b: 20 mm, f: 100 N/mm^2}
values: {k: 1.1}
steps:
  - part: Find the load, with an impact factor.
  - id: N
    ask: Design load, with {Q} imposed and a factor of {k}
    formula: k*(1.35*G + 1.5*Q)
    unit: kN
    slips: [{formula: k*(G + Q), feedback: the loads were not factored}]
  - part: Find the stress.
  - {id: A, ask: Area, formula: b^2, unit: mm^2}
  - {id: sigma, ask: Stress, formula: N/A, unit: N/mm^2, marks: 2}
  - part: Check it against {f}.
  - {id: u, ask: Utilisation, formula: sigma/f}
  - {id: ok, ask: "Is it adequate?", verdict: u <= 1}
  - part: Discuss it.
  - {id: why, ask: "Why?", rubric: [{text: Because., marks: 3}]}
"""
# By hand: N = 1.1 × 43.5 = 47.85 kN, A = 400 mm², σ = 119.6 N/mm², u = 1.196.


def hanger(*ids):
    return load_problem(CHAIN, "hanger").asking(ids)


def test_empty_parts_go_and_labels_and_marks_follow():
    problem = hanger("why", "sigma")
    assert [(p.label, [s.id for s in p.steps]) for p in problem.parts] == [
        ("b", ["sigma"]),
        ("d", ["why"]),
    ]
    assert (problem.marks, problem.automatic_marks) == (5, 2)
    assert load_problem(CHAIN, "hanger").marks == 9


def test_the_same_steps_give_the_same_object():
    whole = load_problem(TIE, "tie")
    assert whole.asking(["N_Ed", "N_Rd"]) is whole.asking(("N_Rd", "N_Ed", "N_Rd"))
    assert whole.asking(step.id for step in whole.steps) is whole


@pytest.mark.parametrize(
    ("ids", "said"), [(["sigm"], "did you mean `sigma`"), (["k"], "no step"), ([], "at least one")]
)
def test_what_is_no_step_is_refused(ids, said):
    with pytest.raises(InputError, match=said):
        hanger(*ids)


def test_the_sheet_keeps_what_only_unasked_wording_gave():
    sheet = question_sheet(make_variant(hanger("sigma")))
    assert "(a) Find the load, with an impact factor." in sheet.statement
    assert "Check it" not in sheet.statement
    values = [text_of(row.value) for table in sheet.data for row in table.rows]
    assert values == ["20 kN", "1.1"]


def test_a_formula_says_what_an_unasked_symbol_stands_for():
    joist = (Path(__file__).parents[1] / "data/joist.yaml").read_text()
    joist += "  - {id: M_Rd, ask: Resistance, expression: W*f_m_d, using: [b, h]}\n"
    problem = load_problem(joist, "joist").asking(["M_Rd"])
    assert "elastic section modulus" in question_sheet(make_variant(problem)).parts[0].steps[0].note
    for typed in ("W*f_m_d", "f_m_d*b*h^2/6"):
        assert outcomes(problem, M_Rd=typed) == "c"


def test_the_solution_works_unasked_steps_once_and_in_order():
    lines = solution_lines(make_variant(hanger("sigma", "ok")))
    stress, verdict = text_of(lines["sigma"].working), text_of(lines["ok"].working)
    assert stress.index("design load") < stress.index("area") < stress.index("119.6")
    assert "utilisation" in verdict
    assert "design load" not in verdict


def test_a_slip_follows_through_an_unasked_step():
    assert outcomes(hanger("N", "u", "ok"), N="33", u="0.825", ok="yes") == "iff"


def test_a_verdict_needs_only_the_working_that_is_asked():
    assert outcomes(hanger("ok"), ok="no") == "c"
    assert outcomes(hanger("ok"), ok="yes") == "i"
    assert outcomes(hanger("A", "ok"), ok="no") == "c"
    guess = marked(hanger("sigma", "ok"), ok="no")["ok"]
    assert guess.score == 0
    assert "Answer σ as well" in guess.feedback


def test_feedback_says_that_a_slip_lies_in_an_unasked_step():
    unsquared = marked(hanger("sigma"), sigma="2392.5")["sigma"]
    assert "b was not squared when A was worked out on the way" in unsquared.feedback
    unfactored = marked(hanger("sigma"), sigma="82.5")["sigma"]
    assert "look again at N, on the way here: the loads were not factored" in unfactored.feedback


def typed(key):
    return {True: "yes", False: "no"}[key] if isinstance(key, bool) else f"{key:.4g}"


@pytest.mark.parametrize("name", library_names())
def test_right_answers_earn_every_mark_of_any_part_or_selection(name):
    whole, chance = find_problem(name), Random(1)
    reference = make_variant(whole, 3)
    keys = {step.id: typed(reference.solution.key(step)) for step in whole.graph.marked_steps}
    selections = [part.steps for part in whole.parts]
    selections += [chance.sample(whole.steps, size) for size in (1, 3, len(whole.steps) // 2)]
    selections += [[step for step in whole.steps if step.kind is Kind.VERDICT]]
    for steps in selections:
        variant = make_variant(whole.asking(step.id for step in steps), 3)
        assert variant.givens == reference.givens
        automatic = [step for step in steps if step.id in keys]
        script = Marker(variant.solution).mark({step.id: keys[step.id] for step in automatic})
        assert script.score == script.out_of == sum(step.marks for step in automatic)
    assert all(line.working for line in solution_lines(variant).values())
    assert question_sheet(variant).figures == question_sheet(reference).figures


def test_a_library_slip_follows_through_a_whole_unasked_part():
    problem = find_problem("web-bearing").asking(["q", "M_Ed"])
    # The key is 1200/(4 × 4.5) = 66.67 and 750, and M_Ed is proportional to q.
    assert outcomes(problem, q="133.3", M_Ed="1500") == "if"


def test_rounding_an_unasked_step_costs_nothing_and_widens_no_tolerance():
    spare = CHAIN + "  - {id: spare, ask: Spare load, formula: N - 2*Q, unit: kN}\n"
    problem = load_problem(spare.replace("G: 10 kN", "G: 5.03 kN"), "hanger").asking(["spare"])
    # N = 1.1 × 36.7905 = 40.46955, which rounds to 40.5.
    marks = [outcomes(problem, spare=typed) for typed in ("0.4696", "0.500", "0.485", "0.515")]
    assert marks == ["c", "c", "i", "i"]
