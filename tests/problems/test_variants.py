from itertools import islice
from random import Random

import pytest

from checks.errors import InputError
from problems.library import find_problem, library_names
from problems.variants import distinct_variants, make_variant
from tests.support.problems.problem_files import TIE_BAR, problem_of

TIE = find_problem(str(TIE_BAR))


def test_a_seed_draws_by_the_one_sequence_that_python_guarantees():
    problem = problem_of("y = x", givens={"x": {"from": 0, "to": 999, "by": 1}})
    assert Random(42).random() == 0.6394267984578837
    assert make_variant(problem, 42).givens == {"x": "639"}


@pytest.mark.parametrize("name", library_names())
def test_a_variant_is_restored_by_its_seed_and_by_its_givens_alone(name):
    problem = find_problem(name)
    for variant in islice(distinct_variants(problem, 5), 20):
        assert make_variant(problem, variant.seed).givens == variant.givens
        assert (
            make_variant(problem, None, variant.givens).solution.values == variant.solution.values
        )


def test_givens_are_drawn_already_rounded_and_reach_both_ends():
    problem = problem_of(
        "y = x/1[m]", givens={"x": {"from": "0.1 m", "to": "40 cm", "by": "100 mm"}}
    )
    drawn = {variant.givens["x"] for variant in islice(distinct_variants(problem, 0), 4)}
    assert drawn == {"0.1 m", "0.2 m", "0.3 m", "0.4 m"}


def test_every_draw_meets_require():
    for variant in islice(distinct_variants(TIE, 0), 300):
        b, t, G_k, Q_k, f_y = (float(text.split()[0]) for text in variant.givens.values())
        assert 0.5 <= round((1350 * G_k + 1500 * Q_k) / (b * t * f_y), 9) <= 1.3


def test_a_require_that_nothing_meets_is_named():
    problem = problem_of("y = x", givens={"x": {"one_of": [1, 2]}}, require=["x > 0", "y > 2"])
    with pytest.raises(InputError, match="most failed `y > 2`"):
        make_variant(problem, 1)


def test_a_draw_with_no_solution_is_passed_over():
    problem = problem_of("y = 1/x", givens={"x": {"one_of": [0, 2]}})
    assert {make_variant(problem, seed).givens["x"] for seed in range(20)} == {"2"}
    with pytest.raises(InputError, match="divides by zero"):
        make_variant(problem_of("y = 1/x", givens={"x": 0}), 1)


def test_asking_for_more_variants_than_there_are_says_how_many():
    problem = problem_of("y = x", givens={"x": {"one_of": [1, 2, 3]}})
    with pytest.raises(InputError, match="only 3 different variants"):
        list(distinct_variants(problem, 0))


def test_a_setting_changes_only_its_own_given_and_may_break_require():
    drawn = make_variant(TIE, 7)
    changed = make_variant(TIE, 7, {"b": "2 m"})
    assert changed.givens == drawn.givens | {"b": "2 m"}
    assert changed.unmet == ("0.5 <= utilisation <= 1.3",)


def test_a_pinned_step_feeds_the_steps_after_it():
    variant = make_variant(TIE, None, {"N_Rd": "200"})
    assert variant.pins == {"N_Rd": "200 kN"}
    assert [variant.solution.key(step) for step in TIE.steps] == [270, 200, 1.35, False]


def test_words_and_sections_are_stored_in_their_standard_spelling():
    settings = {"section": "ub610x178x92", "grade": "s275", "annex": "uk"}
    givens = make_variant(find_problem("beam-ltb"), None, settings).givens
    assert [givens[name] for name in settings] == ["UB 610x178x92", "S275", "UK"]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"fy": "1 MPa"}, "did you mean `f_y`?"),
        ({"b": "3 kN"}, "cannot set `b`: `3 kN` is a force, where a length is needed"),
        ({"b": "wide"}, "not a number"),
        ({"adequate": "maybe"}, "not known here"),
    ],
)
def test_a_bad_setting_is_refused(settings, cause):
    with pytest.raises(InputError, match=cause):
        make_variant(TIE, None, settings)
