"""Rules of the beam, column and slab problems that their drawn variants do not reach."""

import pytest

from checks.errors import InputError
from marking.marker.marker import Marker
from problems.library import find_problem
from problems.variants import make_variant
from tests.problems.library.arithmetic import typed, worked


def variant(name, **settings):
    return make_variant(find_problem(name), None, settings)


def marked(variant, values):
    return {step.id: step for step in Marker(variant.solution).mark(typed(values)).steps}


@pytest.mark.parametrize(
    ("shape", "ratio", "thickness", "curves"),
    [
        ("rolled", 1.21, 40, "a b a0 a0"),
        ("rolled", 1.21, 41, "b c a a"),
        ("rolled", 1.2, 20, "b c a a"),
        ("rolled", 1.2, 100, "b c a a"),
        ("rolled", 1.2, 101, "d d c c"),
        ("welded", 2, 40, "b c b c"),
        ("welded", 2, 41, "c d c d"),
        ("hot-finished hollow", 1, 10, "a a a0 a0"),
        ("cold-formed hollow", 1, 10, "c c c c"),
        ("welded box", 1, 10, "b b b b"),
        ("thick-welded box", 1, 30, "c c c c"),
        ("channel", 3, 10, "c c c c"),
        ("angle", 1, 10, "b b b b"),
    ],
)
def test_the_curves_of_table_6_2(shape, ratio, thickness, curves):
    table = find_problem("column-buckling").graph.tables["column_curve"]
    keys = (shape, float(ratio), float(thickness))
    found = [table(*keys, grade, axis) for grade in ("S355", "S460") for axis in "yz"]
    assert found == curves.split()


def test_a_column_in_s460_needs_its_strength_and_takes_its_own_curve():
    with pytest.raises(InputError, match="has no grade `S460`"):
        variant("column-buckling", grade="S460")
    assert variant("column-buckling", grade="S460", f_y="460 MPa").solution.values["alpha"] == 0.21


def test_a_column_held_more_closely_about_z_z_buckles_about_y_y():
    values = variant("column-buckling", L_cr="2 m", k_y="3").solution.values
    # 6000/(112 x 86.8) = 0.617, for which curve b gives 0.828.
    assert values["N_b_Rd"] == pytest.approx(0.828 * 11_300 * 275, rel=1e-3)


def test_a_class_4_column_loses_part_of_its_web_and_is_flagged():
    column = variant("column-buckling", section="IPE 500", grade="S355")
    # c/t = 426/10.2, so the plate's slenderness is 0.904 and 0.837 of it is effective.
    assert column.solution.values["A_eff"] == pytest.approx(11_600 - 0.163 * 426 * 10.2, rel=1e-3)
    assert any("section_class <= 3" in condition for condition in column.unmet)


def test_a_wrong_class_is_carried_into_the_moduli():
    column = variant("column-buckling")
    steps = marked(column, worked("column-buckling", column.givens, {"section_class": lambda _: 3}))
    assert [step.id for step in steps.values() if step.outcome == "incorrect"] == ["section_class"]
    assert steps["M_z_Rd"].outcome == "follow_through"


def test_a_reduction_factor_left_out_is_named():
    column = variant("column-buckling")
    values = worked("column-buckling", column.givens, {"N_b_Rd": lambda _: 11_300 * 0.275})
    assert "the factor χ was left out" in marked(column, values)["N_b_Rd"].feedback


def test_the_footbridge_s_resistances_are_near_those_of_its_designer_s_software():
    values = variant("footbridge-beam", annex="UK").solution.values
    assert values["M_b_Rd"] == pytest.approx(428.2e6, rel=0.005)
    assert values["f_1"] == pytest.approx(5.5, abs=0.1)


@pytest.mark.parametrize(
    ("settings", "k_c"),
    # EN 1993-1-1 Table 6.6: a uniform load, a uniform moment, a central load and one end moment.
    [({}, 0.94), ({"C_1": "1"}, 1), ({"C_1": "1.35"}, 0.86), ({"C_1": "1.77"}, 0.75)],
)
def test_the_footbridge_s_correction_follows_its_moment_diagram(settings, k_c):
    assert variant("footbridge-beam", **settings).solution.values["k_c"] == pytest.approx(k_c)


def test_the_general_case_is_not_modified_by_f():
    assert variant("footbridge-beam", method="general").solution.values["f_LT"] == 1


@pytest.mark.parametrize(("answer", "score"), [(0.97, 0.5), (0.979, 0)])
def test_a_guess_at_f_earns_nothing(answer, score):
    assert marked(variant("footbridge-beam"), {"f_LT": answer})["f_LT"].score == score


def test_a_slip_in_the_mean_depth_is_carried_into_the_punching_resistance():
    slab = variant("deck-slab", mesh="A393", h="90 mm")
    # With d = 55 mm for the mean depth: 0.12 x 2 x (100 x 393/55 000 x 32)^(1/3).
    slips = {"d_eff": lambda _: 55, "v_Rd_c_punch": lambda _: 0.681}
    steps = marked(slab, worked("deck-slab", slab.givens, slips))
    assert [step.id for step in steps.values() if step.outcome == "incorrect"] == ["d_eff"]
    assert steps["v_Rd_c_punch"].outcome == "follow_through"


def test_a_lever_arm_kept_to_0_95_d_is_correct_with_all_that_follows():
    slab = variant("deck-slab", h="120 mm", mesh="A142")
    values = worked("deck-slab", slab.givens, {"z": lambda _: 0.95 * 87})
    steps = marked(slab, values)
    assert values["z"] < 0.98 * slab.solution.values["z"]
    assert {steps[step].outcome for step in values} == {"correct"}


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"concrete": "C60/75"}, "`C60/75` is not known here"),
        ({"mesh": "B196"}, "`B196` is not known here"),
        ({"annex": "Irish"}, "`Irish` is not known here"),
    ],
)
def test_a_slab_that_the_rules_do_not_cover_is_refused_by_name(settings, cause):
    with pytest.raises(InputError, match=cause):
        variant("deck-slab", **settings)
