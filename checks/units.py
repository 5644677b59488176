"""The fixed table of engineering units. Every value inside the engine is in N, mm, s and K."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from checks.errors import InputError, quoted

#: The most significant figures that an answer can be required to have.
MAX_FIGURES = 12


@dataclass(frozen=True, slots=True)
class Dimension:
    force: Fraction = Fraction(0)
    length: Fraction = Fraction(0)
    time: Fraction = Fraction(0)
    temperature: Fraction = Fraction(0)

    @property
    def powers(self) -> tuple[Fraction, ...]:
        return self.force, self.length, self.time, self.temperature

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(*(a + b for a, b in zip(self.powers, other.powers, strict=True)))

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def __pow__(self, power: Fraction | int) -> "Dimension":
        return Dimension(*(a * power for a in self.powers))

    @property
    def base_unit(self) -> str:
        """The unit that the engine holds this dimension in, such as "N mm^-2"."""
        pairs = zip(("N", "mm", "s", "K"), self.powers, strict=True)
        return " ".join(n if p == 1 else f"{n}^{float(p):g}" for n, p in pairs if p)

    def __str__(self) -> str:
        return _DIMENSION_NAMES.get(self) or f"a quantity in {self.base_unit}"


NUMBER = Dimension()
FORCE = Dimension(force=Fraction(1))
LENGTH = Dimension(length=Fraction(1))
TIME = Dimension(time=Fraction(1))
TEMPERATURE = Dimension(temperature=Fraction(1))
STRESS = FORCE / LENGTH**2
MASS = FORCE * TIME**2 / LENGTH

_DIMENSION_NAMES = {
    NUMBER: "a pure number",
    FORCE: "a force",
    LENGTH: "a length",
    LENGTH**2: "an area",
    LENGTH**3: "a section modulus or volume",
    LENGTH**4: "a second moment of area",
    LENGTH**6: "a warping constant",
    FORCE * LENGTH: "a moment",
    FORCE / LENGTH: "a force per length",
    STRESS: "a stress or pressure",
    MASS: "a mass",
    TIME: "a time",
    TIME**-1: "a frequency",
    TEMPERATURE: "a temperature change",
}

_FORCES = {"mN": 1e-3, "N": 1.0, "daN": 10.0, "kN": 1e3, "MN": 1e6, "GN": 1e9}
_LENGTHS = {"nm": 1e-6, "um": 1e-3, "mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1e3, "km": 1e6}

#: Each symbol's size in the engine's units, and its dimension.
SYMBOLS: dict[str, tuple[float, Dimension]] = {
    **{name: (size, FORCE) for name, size in _FORCES.items()},
    **{name: (size, LENGTH) for name, size in _LENGTHS.items()},
    **{
        name: (size, STRESS)
        for name, size in {"Pa": 1e-6, "kPa": 1e-3, "MPa": 1.0, "GPa": 1e3, "bar": 0.1}.items()
    },
    "g": (1e-6, MASS),
    "kg": (1e-3, MASS),
    "t": (1.0, MASS),
    "ms": (1e-3, TIME),
    "s": (1.0, TIME),
    "min": (60.0, TIME),
    "h": (3600.0, TIME),
    "Hz": (1.0, TIME**-1),
    "kHz": (1e3, TIME**-1),
    "J": (1e3, FORCE * LENGTH),
    "kJ": (1e6, FORCE * LENGTH),
    "W": (1e3, FORCE * LENGTH / TIME),
    "kW": (1e6, FORCE * LENGTH / TIME),
    "MW": (1e9, FORCE * LENGTH / TIME),
    "L": (1e6, LENGTH**3),
    "day": (86400.0, TIME),
    "K": (1.0, TEMPERATURE),
    "rad": (1.0, NUMBER),
    "mrad": (1e-3, NUMBER),
    "deg": (math.pi / 180, NUMBER),
    "%": (0.01, NUMBER),
}

#: A force and a length written as one word. A power belongs to the length: kNm^2 is kN·m².
COMPOUNDS: dict[str, tuple[str, str]] = {
    force + length: (force, length)
    for force in ("N", "daN", "kN", "MN", "GN")
    for length in ("mm", "cm", "m")
}


@dataclass(frozen=True, slots=True)
class Unit:
    text: str
    scale: float
    dimension: Dimension

    @property
    def pretty(self) -> str:
        """The unit as a page shows it: N/mm², cm⁴, °."""
        return _pretty(self.text)


@lru_cache(maxsize=1024)
def _pretty(text: str) -> str:
    raised = re.sub(r"\^(-?\d+)(?![\d.])", lambda m: str(m[1]).translate(_RAISED), text)
    return raised.replace("*", "·").replace("deg", "°")


ONE = Unit("", 1.0, NUMBER)

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_FACTOR = re.compile(
    r"\s*([*./]?)\s*([A-Za-z]+|%)(?:\^(-?\d(?:\.\d{1,3})?)|\^\((-?\d(?:/[1-9])?)\)|(\d))?\s*"
)
_DIVISORS = re.compile(r"/\s*\(([^()/]+)\)")
_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.ASCII | re.DOTALL)
_TYPOGRAPHY = str.maketrans(
    {"²": "^2", "³": "^3", "⁴": "^4", "⁶": "^6", "·": "*", "°": "deg", "µ": "u", "μ": "u", "−": "-"}
)
_LONGEST_UNIT = 30
_SPELT_OUT = {"degc": "K", "degree": "deg", "degrees": "deg", "days": "day", "sec": "s"}


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """Read a unit as an author writes it: `kNm`, `N/mm^2`, `N/mm2`, `kN*m`, `1/s`.

    Each `/` divides by the one symbol or bracket after it. Case matters.
    """
    shown = text.translate(_TYPOGRAPHY).strip()
    written = _DIVISORS.sub(lambda group: "/" + re.sub(r"[*\s]+", "/", group[1].strip()), shown)
    dividing = False
    scale, dimension = 1.0, NUMBER
    position = int(written.startswith("1/"))
    while position < len(written):
        match = _FACTOR.match(written, position)
        if not match or (position == 0 and match[1] in ("*", ".")) or len(written) > _LONGEST_UNIT:
            raise InputError(f"unknown unit {quoted(text)}")
        *leading, last = COMPOUNDS.get(match[2], (match[2],))
        if last not in SYMBOLS:
            raise InputError(f"unknown unit {quoted(text)}{_case_hint(last)}")
        if dividing and not match[1]:
            raise InputError(f"{quoted(text)} can be read two ways; bracket it, as in `W/(m^2*K)`")
        dividing = match[1] == "/"
        sign = -1 if dividing else 1
        factors = [(name, Fraction(1)) for name in leading]
        for name, power in [*factors, (last, Fraction(match[3] or match[4] or match[5] or 1))]:
            size, kind = SYMBOLS[name]
            scale *= size ** float(sign * power)
            dimension *= kind ** (sign * power)
        position = match.end()
    if not 1e-60 < scale < 1e60:
        raise InputError(f"unknown unit {quoted(text)}")
    return Unit(shown, scale, dimension)


def usual_unit(dimension: Dimension) -> Unit:
    """The unit that an engineer would show this dimension in."""
    for unit in map(parse_unit, ("", "kN", "kNm", "kN/m", "N/mm^2", "kg", "kg/m", "Hz")):
        if unit.dimension == dimension:
            return unit
    return Unit(dimension.base_unit, 1.0, dimension)


def _case_hint(symbol: str) -> str:
    same = [name for name in (*SYMBOLS, *COMPOUNDS) if name.lower() == symbol.lower()]
    same += [_SPELT_OUT[symbol.lower()]] if symbol.lower() in _SPELT_OUT else []
    return f"; did you mean `{same[0]}`?" if same else ""


@dataclass(frozen=True, slots=True)
class Quantity:
    number: float
    unit: Unit = ONE

    @property
    def value(self) -> float:
        """The value in the engine's units, trimmed so that 1.1 m and 1100 mm are the same float."""
        return float(f"{self.number * self.unit.scale:.15g}")

    def __str__(self) -> str:
        return f"{self.number:.15g} {self.unit.text}".strip()


def is_quantity(text: str) -> bool:
    """Whether the text starts as a number does, and so is not a word such as `S355`."""
    return _QUANTITY.match(text.translate(_TYPOGRAPHY).strip()) is not None


def parse_quantity(text: str) -> Quantity:
    """Read a number with a decimal point and an optional unit: `3.2 m`, `1.13`."""
    match = _QUANTITY.fullmatch(text.translate(_TYPOGRAPHY).strip())
    if not match:
        raise InputError(f"{quoted(text)} is not a number with an optional unit, such as `3.2 m`")
    if match[2].startswith(","):
        raise InputError(f"{quoted(text)} has a comma; write a decimal point and no separators")
    if re.match(r"(?!1/[A-Za-z])[-+*/^]?\s*\d", match[2]):
        raise InputError(f"{quoted(text)} must be one number, with no spaces or arithmetic in it")
    number = float(match[1])
    if not abs(number) < 1e100:
        raise InputError(f"{quoted(text)} is too large")
    return Quantity(number, parse_unit(match[2]))


def format_number(number: float, figures: int = 4) -> str:
    """Write a number to that many significant figures, with every whole digit and no padding."""
    if number == 0:
        return "0"
    if not 1e-5 <= abs(number) < 1e12:
        return f"{number:.{figures}g}"
    decimals = max(0, figures - 1 - math.floor(math.log10(abs(number))))
    # The nudge rounds 222.75 up, as a person does, whichever side its float lies.
    text = f"{number * (1 + 1e-14):.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def format_quantity(value: float, unit: Unit, figures: int = 4) -> str:
    """Write a value that is in the engine's units in `unit`, as "583.4 kN"."""
    gap = "" if unit.text in ("", "deg", "%") else " "
    return f"{format_number(value / unit.scale, figures)}{gap}{unit.pretty}"
