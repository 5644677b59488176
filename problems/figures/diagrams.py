"""A beam's shear-force and bending-moment diagrams, to scale, with their principal values."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from checks.formulas.mathml import numeral, unit_suffix
from checks.units import Unit, format_number, parse_unit
from problems.figures.canvas import WIDTH, Canvas, Pen, Shade
from problems.figures.kit import Diagram
from problems.figures.statics import Stretch

_LENGTH = WIDTH - 64
_HEIGHT = 76
_CHORDS = 24
#: A value below this share of the greatest is a rounding error, and counts as zero.
_NEGLIGIBLE = 1e-9
_METRES = parse_unit("m")


class _Principal(NamedTuple):
    x: float
    value: float
    where: str
    #: The side that its label goes to: 1 for the right.
    side: int = 0


def diagrams(beam: Sequence[Stretch], names: Sequence[str]) -> Iterator[Diagram]:
    xs = [*(stretch.start for stretch in beam), beam[-1].start + beam[-1].length]
    places = [name or _from_the_left(x) for name, x in zip(names, xs, strict=True)]
    shears, moments = [], [_Principal(0, beam[0].moment, f"at {places[0]}")]
    shear_line, moment_line = [], []
    for part, left, right in zip(beam, places, places[1:], strict=False):
        start, length, end = part.start, part.length, part.start + part.length
        if not length:
            continue
        if part.uniform:
            shears.append(_Principal(start, part.shear, f"just right of {left}", 1))
            shears.append(_Principal(end, part.shear_at(length), f"just left of {right}", -1))
        else:
            shears.append(_Principal(start + length / 2, part.shear, f"from {left} to {right}"))
        if turn := part.turn:
            where = f"at {_from_the_left(start + turn)}"
            moments.append(_Principal(start + turn, part.moment_at(turn), where))
        moments.append(_Principal(end, part.moment_at(length), f"at {right}"))
        chords = _CHORDS if part.uniform else 1
        alongs = [length * step / chords for step in range(chords + 1)]
        shear_line += [(start, part.shear), (end, part.shear_at(length))]
        moment_line += [(start + along, part.moment_at(along)) for along in alongs]
    if not all(math.isfinite(value) for _, value in shear_line + moment_line):
        return
    kilo = "k" * (max(abs(value) for _, value in shear_line) >= 1000)
    marks = list(zip(xs, names, strict=True))
    yield _diagram("Shear force", "", parse_unit(f"{kilo}N"), shear_line, shears, marks, -1)
    side = ", drawn on the tension side with sagging positive"
    yield _diagram("Bending moment", side, parse_unit(f"{kilo}Nm"), moment_line, moments, marks, 1)


def _number(value: float, unit: Unit) -> str:
    return numeral(f"{float(format_number(value / unit.scale)):.12g}")


def _quantity(value: float, unit: Unit) -> str:
    return _number(value, unit) + unit_suffix(unit)


def _from_the_left(x: float) -> str:
    return f"{_quantity(x, _METRES)} from the left end" if x else "the left end"


def _diagram(
    title: str,
    convention: str,
    unit: Unit,
    line: Sequence[tuple[float, float]],
    principals: Sequence[_Principal],
    marks: Sequence[tuple[float, str]],
    down: int,
) -> Diagram:
    """Draw one diagram. `down` is the sign of the values that are drawn below the axis."""
    values = [0, *(value for _, value in line)]
    spread = max(values) - min(values) or 1
    principals = [
        p._replace(value=0.0) if abs(p.value) < spread * _NEGLIGIBLE else p for p in principals
    ]

    def at(x: float, value: float) -> complex:
        return complex(x / marks[-1][0] * _LENGTH, down * value / spread * _HEIGHT)

    canvas = Canvas()
    canvas.polygon(0, *(at(*point) for point in line), _LENGTH, shade=Shade.LIGHT)
    canvas.line(0, _LENGTH, pen=Pen.BOLD)
    level = max(at(0, value).imag for value in values) + 26
    canvas.line(level * 1j, _LENGTH + level * 1j, pen=Pen.THIN)
    for x, _ in marks:
        canvas.line(at(x, 0) - 2.5j, at(x, 0) + 2.5j)
        canvas.line(at(x, 0) + (level - 3) * 1j, at(x, 0) + (level + 3) * 1j)
    for x, name in marks:
        canvas.text_near(at(x, 0) + (level + 3) * 1j, [name], 1j)
    for x, value, _, side in sorted(principals, key=lambda p: -abs(p.value)):
        if value:
            text = _number(value, unit)
            canvas.circle(at(x, value), 1.7, Pen.NONE, Shade.SOLID)
            canvas.text_near(at(x, value), [text], side + math.copysign(1, down * value) * 1j)
    listing = "; ".join(f"{_quantity(p.value, unit)} {p.where}" for p in principals)
    heading = f"{title} ({unit.text}){convention}."
    return Diagram(canvas, heading, f"{title} diagram: {listing}.")
