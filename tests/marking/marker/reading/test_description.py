import pytest

from checks.units import parse_unit
from marking.marker.reading import describe_reading


@pytest.mark.parametrize(
    ("typed", "unit", "decimal", "shown"),
    [
        ("583.4", "kN", "comma", "583,4 kN"),
        ("0.300", "", "point", "0.300"),
        ("583.41234567890123456", "kN", "point", "583.41234567890123456 kN"),
        ("583412.345 N", "kN", "point", "583.412345 kN"),
        ("245000000 Nmm", "kNm", "point", "245 kNm"),
        ("355 mpa", "N/mm^2", "point", "355 N/mm²"),
        ("0.5 rad", "deg", "point", "28.6479°"),
        ("1234*5678", "mm", "point", "7006652 mm"),
        ("2/3", "", "comma", "0,666667"),
        ("1.04e12", "mm^6", "comma", "1,04 × 10^12 mm⁶"),
        ("-0", "kN", "point", "0 kN"),
    ],
)
def test_the_reading_is_shown_in_the_steps_unit(typed, unit, decimal, shown):
    assert describe_reading(typed, parse_unit(unit), decimal) == (True, f"read as {shown}")


def test_a_blank_needs_no_comment():
    assert describe_reading(" ", parse_unit("kN"), "point") == (True, "")


@pytest.mark.parametrize(
    ("typed", "unit", "message"),
    [
        ("245 kN", "kNm", "Your unit is for a force, but this answer is in kNm."),
        ("0.85 mm", "", "Your unit is for a length, but this answer has no unit."),
        ("1.234", "kN", "`1.234` could mean 1234 or 1,234. Type the one you mean."),
    ],
)
def test_a_warning_says_what_is_amiss(typed, unit, message):
    assert describe_reading(typed, parse_unit(unit), "comma") == (False, message)
