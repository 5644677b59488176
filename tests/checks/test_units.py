import pint
import pytest

from checks.errors import InputError
from checks.units import SYMBOLS, format_quantity, parse_quantity, parse_unit

REGISTRY = pint.UnitRegistry()


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        *((symbol, symbol) for symbol in SYMBOLS),
        ("kNm", "kN*m"),
        ("kNm^2", "kN*m**2"),
        ("kNm/m", "kN"),
        ("N/mm2", "N/mm**2"),
        ("kN/m²", "kN/m**2"),
        ("dm^6", "dm**6"),
        ("kg/m", "kg/m"),
        ("1/s", "Hz"),
        ("/K", "1/K"),
        ("kN.m", "kN*m"),
        ("W/(m^2*K)", "W/m**2/K"),
        ("µm", "um"),
    ],
)
def test_units_agree_with_pint(ours, theirs):
    unit = parse_unit(ours)
    base = REGISTRY.Quantity(1)
    for name, power in zip(("N", "mm", "s", "K"), unit.dimension.powers, strict=True):
        base = base * REGISTRY(name) ** int(power)
    assert REGISTRY.Quantity(1, theirs).to(base.units).magnitude == pytest.approx(unit.scale)


def test_the_same_length_in_two_units_is_the_same_float():
    assert parse_quantity("1.1 m").value == parse_quantity("1100 mm").value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3 KN", "did you mean `kN`?"),
        ("3,2 m", "has a comma"),
        ("3 m/", "unknown unit"),
        ("3 W/m^2K", "two ways"),
        ("210 000 MPa", "one number"),
        ("1/3", "one number"),
        ("30 degrees", "did you mean `deg`?"),
        ("nan", "not a number"),
        ("1e400 m", "too large"),
    ],
)
def test_bad_quantities_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_quantity(text)


@pytest.mark.parametrize(
    ("value", "unit", "shown"),
    [(222750, "kN", "222.8 kN"), (210000, "N/mm^2", "210000 N/mm²"), (0.09, "%", "9%")],
)
def test_quantities_are_shown_as_a_person_rounds_them(value, unit, shown):
    assert format_quantity(value, parse_unit(unit)) == shown
