import math

import pytest

from checks.sections import FAMILIES, PROPERTIES, find_section, sections_in

ROLLED_COLUMNS = "mass h b t_w t_f r d I_y I_z i_y i_z W_el_y W_el_z W_pl_y W_pl_z I_w I_T A"
EXAM_PAPER_ROLLED = {
    "UB 610x178x100": "100.3 607.4 179.2 11.3 17.2 12.7 547.6"
    " 72500 1660 23.8 3.60 2390 185 2790 296 1.44 95.0 128",
    "UB 610x178x92": "92.2 603.0 178.8 10.9 15.0 12.7 547.6"
    " 64600 1440 23.4 3.50 2140 161 2510 258 1.24 71.0 117",
    "UB 610x178x82": "81.8 598.6 177.9 10.0 12.8 12.7 547.6"
    " 55900 1210 23.2 3.40 1870 136 2190 218 1.04 48.8 104",
    "UC 254x254x107": "107.1 266.7 258.8 12.8 20.5 12.7 200.3",
    "UC 254x254x89": "88.9 260.3 256.3 10.3 17.3 12.7 200.3"
    " 14300 4860 11.2 6.55 1100 379 1220 575 0.717 102 113",
    "UC 254x254x73": "73.1 254.1 254.6 8.6 14.2 12.7 200.3"
    " 11400 3910 11.1 6.48 898 307 992 465 0.562 57.6 93.1",
}
# Mass, n_y (toe to centroid), A, I_y, i_y and W_el_y; then i_z at each gap.
GAPS = (0, 8, 10, 12, 15)
EXAM_PAPER_PAIRS = {
    "100x65x10": ((24.6, 6.64, 31.2, 308, 3.14, 46.4), (2.43, 2.72, 2.79, 2.87, 2.99)),
    "100x65x8": ((19.9, 6.73, 25.4, 254, 3.16, 37.8), (2.39, 2.67, 2.74, 2.82, 2.93)),
    "100x65x7": ((17.5, 6.77, 22.4, 226, 3.17, 33.2), (2.37, 2.65, 2.72, 2.79, 2.91)),
}


def printed(designation):
    section = find_section(designation)
    return {
        name: float(f"{value / PROPERTIES[section.shape][name].unit.scale:.12g}")
        for name, value in section.properties.items()
    }


@pytest.mark.parametrize(("designation", "row"), EXAM_PAPER_ROLLED.items())
def test_rolled_sections_match_the_exam_papers_tables(designation, row):
    expected = dict(zip(ROLLED_COLUMNS.split(), map(float, row.split()), strict=False))
    assert {name: printed(designation)[name] for name in expected} == expected


@pytest.mark.parametrize("size", EXAM_PAPER_PAIRS)
def test_double_angles_match_the_exam_papers_table(size):
    pair, single = printed(f"2L {size}"), printed(f"L {size}")
    n_y = round(single["h"] / 10 - single["c_y"], 2)
    row = (pair["mass"], n_y, pair["A"], pair["I_y"], pair["i_y"], pair["W_el_y"])
    assert row == EXAM_PAPER_PAIRS[size][0]


@pytest.mark.parametrize("size", EXAM_PAPER_PAIRS)
def test_one_angles_properties_give_the_exam_papers_radius_at_every_gap(size):
    pair = find_section(f"2L {size}").properties
    radii = [
        math.sqrt(pair["I_z_single"] / pair["A_single"] + (pair["c_z"] + gap / 2) ** 2)
        for gap in GAPS
    ]
    assert tuple(float(f"{radius / 10:.3g}") for radius in radii) == EXAM_PAPER_PAIRS[size][1]


@pytest.mark.parametrize(
    ("designation", "published"),
    [
        ("IPE 300", {"A": 53.8, "I_y": 8360, "I_z": 604, "W_el_y": 557, "W_pl_y": 628}),
        ("HEA 200", {"A": 53.8, "I_y": 3690, "I_z": 1340, "W_pl_y": 429, "i_z": 4.98}),
        ("HEB 600", {"A": 270, "I_y": 171000, "W_el_y": 5700, "i_z": 7.08, "d": 486}),
        ("UB 533x210x92", {"A": 117, "I_y": 55200, "W_pl_y": 2360, "I_T": 75.7, "I_w": 1.60}),
        ("UC 305x305x97", {"A": 123, "I_z": 7310, "W_pl_y": 1590, "I_T": 91.2, "I_w": 1.56}),
        ("L 100x100x10", {"mass": 15.0, "A": 19.2, "c_y": 2.82, "I_y": 177, "i_v": 1.95}),
        ("SHS 100x100x10", {"mass": 27.4, "A": 34.9, "I_y": 462, "W_pl_y": 116, "I_T": 761}),
        ("SHS 200x200x10", {"mass": 58.8, "A": 74.9, "I_y": 4470, "W_pl_y": 531, "I_T": 7030}),
    ],
)
def test_familiar_sections_have_their_well_known_values(designation, published):
    assert {name: printed(designation)[name] for name in published} == published


def test_the_exam_papers_tie_has_its_area():
    assert find_section("L 80x60x7").properties["A"] == 938


def test_values_are_in_the_engines_units():
    beam = find_section("UB 610x178x82").properties
    assert (beam["A"], beam["I_z"], beam["W_pl_y"], beam["I_w"]) == (104e2, 1210e4, 2190e3, 1.04e12)
    assert beam["mass"] == 81.8e-6  # tonnes per millimetre


@pytest.mark.parametrize("family", FAMILIES)
def test_every_section_has_its_shapes_properties_in_order(family):
    for section in sections_in(family):
        assert list(section.properties) == list(PROPERTIES[section.shape])
        assert all(value > 0 for value in section.properties.values())
