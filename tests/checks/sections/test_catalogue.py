import dataclasses

import pytest

from checks.errors import InputError
from checks.sections import FAMILIES, find_section, neighbours, sections_in

SPELLINGS = {
    "UB 610x178x82": [
        *("610 × 178 × 82 UKB", "ub610x178x82", "610x178 UB 82", "UB610X178X82 kg/m"),
        *("610x178x82", "610x178x82 +", "UB-610*178*82", " ＵＢ\u00a0610x178x82\u200b"),
    ],
    "UC 254x254x73": ["254x254x73UC", "UKC 254 x 254 x 73", "254x254x73 universal column"],
    "HEB 600": ["HE 600 B", "HE600B", "heb600", "HE-B 600", "600 HEB"],
    "HEA 100": ["HE 100 A"],
    "HEM 1000": ["HE1000M"],
    "IPE 300": ["IPE300", "ipe-300", "300 IPE"],
    "L 80x60x7": ["80x60x7 L", "L80x60x7.0", "60x80x7 angle", "∟80×60×7", "80x60x7mm UA"],
    "L 100x100x10": ["100x100x10 L", "100x100x10 equal angle", "L 100x10", "EA 100x100x10"],
    "L 100x100x12": ["100x100x12 L", "100 x 100 x 12L"],
    "L 45x45x4.5": ["L 45x45x4,5"],
    "2L 100x65x8": [
        *("2L100x65x8", "2 L 100x65x8", "2xL 100x65x8", "100x65x8 2L", "100 x 65 x 8 JL"),
        *("double angle 100x65x8", "2 angles 100x65x8"),
    ],
    "SHS 250x250x12.5": ["250x250x12,5 SHS", "shs250x250x12.50", "SHS 250x12.5"],
    "SHS 100x100x10": ["SHS 100x100x10.0", "100mm x 100mm x 10mm SHS"],
}


@pytest.mark.parametrize(
    ("typed", "designation"), [(typed, name) for name, all_ in SPELLINGS.items() for typed in all_]
)
def test_a_section_is_found_however_it_is_typed(typed, designation):
    assert find_section(typed).designation == designation


@pytest.mark.parametrize("family", FAMILIES)
def test_every_section_is_found_by_its_own_designation(family):
    for section in sections_in(family):
        assert find_section(section.designation) is section
        assert find_section(section.designation.replace(" ", "").lower()) is section


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("UB 610x178x83", "did you mean `UB 610x178x82`, `UB 610x178x92` or"),
        ("UB 254x254x73", "did you mean `UC 254x254x73`"),
        ("IPE 310", "did you mean `IPE 300`, `IPE 330` or"),
        ("L 100x65", "did you mean `L 100x65x10`"),
        ("2L 65x100x8", "did you mean"),
        ("100x100x10", "needs its family: `L 100x100x10`, `2L 100x100x10` or `SHS 100x100x10`"),
        ("HE 600", "did you mean `IPE 600`, `HEA 600` or `HEB 600`"),
        ("IPE 300 A", "did you mean `IPE 300`"),
        ("RHS 200x100x8", "write a family (UB, UC,"),
        ("UB", "such as `UB 610x178x82`"),
        ("UB 0x0x0", "did you mean"),
    ],
)
def test_a_section_not_found_is_named_with_advice(typed, advice):
    with pytest.raises(InputError) as caught:
        find_section(typed)
    assert f"`{typed}`" in str(caught.value)
    assert advice in str(caught.value)


@pytest.mark.parametrize("typed", ["", "\n", "UB " + "9" * 5000, "\x00"])
def test_rubbish_gets_one_short_line(typed):
    with pytest.raises(InputError, match=r"^unknown section .{,200}$"):
        find_section(typed)


def test_families_keep_table_order():
    assert [section.designation for section in sections_in("heb")[:2]] == ["HEB 1000", "HEB 900"]


def test_an_unknown_family_lists_the_families():
    with pytest.raises(InputError, match=r"`RHS`.*UB, UC, IPE, HEA, HEB, HEM, L, 2L and SHS"):
        sections_in("RHS")


@pytest.mark.parametrize(
    ("designation", "expected"),
    [
        ("UB 610x178x92", ["UB 610x178x100", "UB 610x178x82"]),
        ("2L 100x65x8", ["2L 100x65x10", "2L 100x65x7"]),
        ("HEB 600", ["HEB 650", "HEB 550"]),
        ("IPE 600", ["IPE 550"]),
        ("UB 127x76x13", ["UB 152x89x16"]),
    ],
)
def test_neighbours_are_the_adjacent_rows_of_the_same_family(designation, expected):
    assert [row.designation for row in neighbours(find_section(designation))] == expected


def test_sections_are_shared_so_cannot_be_changed():
    section = find_section("IPE 300")
    assert len({section, find_section("ipe300"), find_section("IPE 330")}) == 2
    with pytest.raises(dataclasses.FrozenInstanceError):
        section.family = "UB"
    with pytest.raises(TypeError):
        section.properties["A"] = 0
