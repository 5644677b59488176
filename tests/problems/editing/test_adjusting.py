import pytest

from checks.errors import InputError
from problems.editing.adjusting import adjusted, given_boxes, step_boxes
from problems.editing.rewriting import rewritten
from problems.files import load_problem
from problems.library import library_names, library_text

FILE = """\
format: 1
title: Bolt  # a comment
givens:
  d:  {one_of: [16 mm, 20 mm], default: 16 mm}  # lined up
  F:
    default: 30 kN  # from the book
    from: 10 kN
    to: 50 kN
    by: 5 kN
  n:
    one_of:
      - 1  # single
      - 2  # double
      - 3
  bolt_class: 8.8
  gamma_M2_bolt: 1.25

steps:
  - use: bolt-shear
    suffix: _1

  # The check.
  - tolerance: 2%
    id: U
    formula: F/(n*F_v_Rd_1)
    hint: >
      Divide.

  - {id: ok, verdict: U <= 1}
  - id: why
    marks: 1
    rubric: [{text: Because.}]"""


def change(text, typed):
    return adjusted(text, load_problem(text, "bolt"), typed)


@pytest.mark.parametrize(
    ("name", "value", "before", "after"),
    [
        ("givens.F.to", " 80  kN", "to: 50 kN", "to: 80 kN"),
        ("givens.F.default", "", "default: 30 kN  # from", "# from"),
        ("givens.d.default", "", ", default: 16 mm}", "}"),
        ("givens.d.one_of", "16 mm, 20 mm; 24 mm,", "20 mm]", "20 mm, 24 mm]"),
        ("givens.d.one_of", "20 mm", "[16 mm, ", "["),
        ("givens.d.one_of", "16 mm, 1,5 mm", "20 mm]", '"1,5 mm"]'),
        ("givens.n.one_of", "2, 3", "- 1  # single", "# single"),
        ("givens.n.one_of", "1, 2, 3, 4", "- 3\n", "- 3\n      - 4\n"),
        ("givens.n.default", "3", "- 3\n", "- 3\n    default: 3\n"),
        ("givens.bolt_class", "a: {b} # c", "8.8", '"a: {b} # c"'),
        ("steps.1.marks", "2", "Divide.\n", "Divide.\n    marks: 2\n"),
        ("steps.1.tolerance", "", "tolerance: 2%\n    ", ""),
        ("steps.2.marks", "0.5", "U <= 1}", "U <= 1, marks: 0.5}"),
        (
            "steps.3.rubric.0.marks",
            "3",
            "marks: 1\n    rubric: [{text: Because.",
            "rubric: [{text: Because., marks: 3",
        ),
        (
            "steps.0.steps.F_v_Rd.marks",
            "4",
            "suffix: _1\n",
            "suffix: _1\n    steps:\n      F_v_Rd:\n        marks: 4\n",
        ),
    ],
)
def test_a_box_changes_its_own_text_and_no_other(name, value, before, after):
    assert FILE.count(before) == 1
    assert change(FILE, {name: value}) == FILE.replace(before, after) + "\n"


def test_clearing_a_blocks_only_change_leaves_the_file_as_it_was():
    name = "steps.0.steps.F_v_Rd.tolerance"
    assert change(change(FILE, {name: "3%"}), {name: ""}) == FILE + "\n"


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"givens.F.to": ""}, "`To` cannot be empty"),
        ({"givens.d.one_of": ";"}, "the list cannot be empty"),
        ({"steps.1.tolerance": "2"}, "needs `%` or a unit"),
        ({"steps.1.formula": "1"}, "no longer has"),
    ],
)
def test_a_bad_box_is_refused(typed, cause):
    with pytest.raises(InputError, match=cause):
        change(FILE, typed)


def test_a_change_that_would_alter_anything_else_is_refused():
    with pytest.raises(InputError, match="make it in the file"):
        rewritten("a:\n  b: |+\n    kept\n\n", ("a", "c"), "1")


@pytest.mark.parametrize("name", library_names())
def test_every_library_given_and_step_has_its_boxes(name):
    text = library_text(name)
    problem = load_problem(text, name)
    assert all(given_boxes(text, problem).values())
    steps = step_boxes(text, problem)
    assert list(steps) == [step.id for step in problem.steps]
    step = next(s for s in problem.steps if steps[s.id][0].path[2] == "steps")
    changed = adjusted(text, problem, {steps[step.id][0].name: "7"})
    marks = {s.id: s.marks for s in load_problem.__wrapped__(changed, name).steps}
    assert marks == {s.id: s.marks for s in problem.steps} | {step.id: 7}
