from functools import cache
from random import Random

from hypothesis import given, settings
from hypothesis import strategies as st

from checks.nodes import Kind
from marking.demo.students import numeric_steps, random_slip, work
from marking.marker.marker import Marker
from marking.marker.reading import Unreadable, read_number
from problems.library import find_problem, library_names
from problems.variants import make_variant
from tests.support.problems.problem_files import problem_of

QUICK = settings(derandomize=True, max_examples=150, deadline=None)
PROBLEMS = st.tuples(st.sampled_from(library_names()), st.integers(0, 5))
#: Another unit for each, and the power of ten that a number takes in it.
OTHER_UNITS = {
    "kN": ("N", 3),
    "kNm": ("Nmm", 6),
    "mm": ("m", -3),
    "mm^2": ("cm²", -2),
    "": ("%", 2),
}


@cache
def marking(name, seed):
    variant = make_variant(find_problem(name), seed)
    return variant, Marker(variant.solution)


def with_slips(variant, seed, count):
    rng = Random(seed)
    slips = {step.id: random_slip(rng) for step in rng.sample(numeric_steps(variant), count)}
    return work(variant, rng, slips)


@QUICK
@given(PROBLEMS, st.integers(), st.booleans())
def test_a_typed_unit_never_changes_the_outcome(problem, seed, convert):
    variant, marker = marking(*problem)
    bare = with_slips(variant, seed, 2).answers
    with_units = dict(bare)
    for step in (step for step in numeric_steps(variant) if step.id in bare):
        unit, power = OTHER_UNITS.get(step.unit.text, (step.unit.text, 0))
        with_units[step.id] += f"e{power} {unit}" if convert else f" {step.unit.text}"

    def marks(answers):
        return [(s.outcome, s.score, s.slip, s.feedback) for s in marker.mark(answers).steps]

    assert marks(with_units) == marks(bare)


@QUICK
@given(PROBLEMS, st.integers())
def test_correcting_the_one_slip_with_what_follows_from_it_gives_full_marks(problem, seed):
    variant, marker = marking(*problem)
    script = with_slips(variant, seed, 1)
    graph, right = variant.problem.graph, work(variant, Random(seed)).answers
    affected = {name for name in right if graph.behind([name]) & script.slipped}
    corrected = marker.mark(script.answers | {name: right[name] for name in affected})
    assert marker.mark(script.answers).score < corrected.score == corrected.out_of


HOSTILE = ["9^9^9^9", "nan", "1/0", "-1e39", "1e39", "1e-39", "0", "-0", "1" * 5000, "5 kg", "yes"]


@QUICK
@given(PROBLEMS, st.data())
def test_bad_answers_never_stop_the_rest_of_a_script(problem, data):
    variant, marker = marking(*problem)
    answers = work(variant, Random(0), figures=(6,)).answers
    anything = st.sampled_from(HOSTILE) | st.text(max_size=6) | st.floats().map(str)
    bad = data.draw(st.dictionaries(st.sampled_from(list(answers)), anything, max_size=8))
    kinds = {step.id: step.kind for step in variant.problem.steps}
    for step in marker.mark(answers | bad).steps:
        assert step.feedback
        if step.id not in bad and kinds[step.id] is Kind.NUMBER:
            assert step.outcome == "correct"


@settings(derandomize=True, max_examples=500, deadline=None)
@given(
    st.text(" \t\n+-.,_e0", max_size=2),
    st.sampled_from(["540", "٥٤٠", "5.4e2", "54_0", "５40"]),
    st.text(" \n\xa0.,_e0+", max_size=2),
)
def test_the_short_cut_for_bare_numbers_agrees_with_the_reader(before, digits, after):
    variant = make_variant(find_problem("beam-ltb"))
    typed = before + digits + after
    try:
        read = read_number(typed, variant.problem.steps[0].unit, "point").number
    except Unreadable:
        read = None
    assert Marker(variant.solution).mark({"Q_k": typed}).steps[0].read == read


def test_a_marker_gives_what_a_new_one_would_whatever_it_marked_before():
    solution = make_variant(problem_of("x = 1.5", "y = 2*x")).solution
    used = Marker(solution)
    scripts = [({"x": f"1.5{n:03}", "y": "3.0"}, "point") for n in range(100)]
    scripts += [({"x": "1.500", "y": "3.0"}, mark) for mark in ("point", "comma", "point")]
    scripts += [({"x": "3.0", "y": "1.500"}, "point"), ({"x": "1.5001", "y": "7"}, "point")]
    for answers, decimal in scripts:
        assert used.mark(answers, decimal) == Marker(solution).mark(answers, decimal)
