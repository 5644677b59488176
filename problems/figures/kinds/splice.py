"""A bolted splice in a beam: its web plates in elevation, and a flange plate in plan."""

from typing import Literal, NamedTuple

from pydantic import Field

from checks.documents import Spec
from problems.figures.bolts import bolt_head, bolt_side, drawn_count
from problems.figures.canvas import Canvas, Pen, Point, Shade
from problems.figures.drafting import break_line, dimension, upright, within
from problems.figures.kit import Count, FigureSpec, Length, Measures, Rolled
from problems.figures.profiles import IProfile

#: Half the length of the longer plate, at most.
_REACH = 92
_DEEPEST = 170
_HALF_GAP = 1.5


class SplicePlate(Spec):
    """A plate, and its bolts on one side of the joint."""

    length: Length = Field(description="Along the beam, over both sides of the joint")
    width: Length = Field(description="Across the beam")
    thickness: Length
    along: Count = Field(description="The bolts in a line along the beam")
    end: Length = Field(description="From the end of the beam to the first bolt")
    pitch: Length = Field(description="Along the beam")
    across: Count = Field(description="The lines of bolts")
    gauge: Length = Field(description="Between the lines")


class _Drawn(NamedTuple):
    """A plate and its bolts as drawn, measured from the middle of the joint."""

    corner: Point
    thickness: float
    xs: list[float]
    ys: list[float]

    @classmethod
    def of(cls, plate: SplicePlate, measure: Measures, scale: float, room: float) -> "_Drawn":
        def sized(least: float, parameter: str, most: float) -> float:
            return within(least, measure(parameter).size * scale, most)

        along, across = drawn_count(measure(plate.along)), drawn_count(measure(plate.across))
        first = _HALF_GAP + sized(6, plate.end, _REACH / 2)
        pitch = sized(5, plate.pitch, (_REACH - first) / max(along - 1, 1))
        gauge = sized(5, plate.gauge, room / max(across - 1, 1))
        xs = [first + pitch * n for n in range(along)]
        ys = [gauge * (n - (across - 1) / 2) for n in range(across)]
        length = sized(2 * xs[-1] + 10, plate.length, 2 * _REACH)
        width = sized(2 * ys[-1] + 10, plate.width, room * 1.2)
        return cls(complex(length, width) / 2, sized(2.5, plate.thickness, 10), xs, ys)


class Splice(FigureSpec):
    """Two lengths of one rolled section, end to end."""

    kind: Literal["splice"]
    section: Rolled
    gap: Length
    diameter: Length
    web: SplicePlate
    flange: SplicePlate

    def draw(self, canvas: Canvas, measure: Measures) -> None:
        longest = max(measure(self.web.length).size, measure(self.flange.length).size, 1)
        depth = max(measure(self.section, "h").size, 1)
        scale = min(2 * _REACH / longest, _DEEPEST / depth)
        beam = IProfile.of(self.section, measure, max(40, depth * scale))
        web = _Drawn.of(self.web, measure, scale, beam.h)
        flange = _Drawn.of(self.flange, measure, scale, beam.b)
        head = within(2.6, measure(self.diameter).size * scale * 0.8, 6)
        reach = max(web.corner.real, flange.corner.real) + 12

        down = 0.5j * beam.h
        _lengths(canvas, 0, reach, beam.h / 2, beam.h / 2 - beam.t_f, Pen.THIN)
        for out in (-1j, 1j):
            face, outer = out * beam.h / 2, out * (beam.h / 2 + flange.thickness)
            canvas.box(face - flange.corner.real, outer + flange.corner.real, shade=Shade.CUT)
            for x in (side * x for x in flange.xs for side in (-1, 1)):
                bolt_side(canvas, x + outer, x + face - out * beam.t_f, head)
        extent = reach + down + (flange.thickness + 4) * 1j
        _plate(canvas, measure, self.web, web, 0, extent, head, "Web")

        half = max(beam.b / 2, flange.corner.imag)
        centre = (extent.imag + half + 104) * 1j
        _lengths(canvas, centre, reach, beam.b / 2, beam.t_w / 2, Pen.HIDDEN)
        _plate(canvas, measure, self.flange, flange, centre, complex(reach, half), head, "Flange")
        note = [
            *measure(self.gap).label,
            " between the ends; bolts ",
            *measure(self.diameter).label,
        ]
        canvas.text(centre + (half + 54) * 1j, note)


def _lengths(
    canvas: Canvas, centre: Point, reach: float, half: float, inner: float, pen: Pen
) -> None:
    """Draw the two lengths of beam, with the lines of their flanges or webs at `inner`."""
    for side in (-1, 1):
        near, far, down = centre + side * _HALF_GAP, centre + side * reach, half * 1j
        canvas.line(far - down, near - down, near + down, far + down)
        break_line(canvas, far - down, far + down)
        for level in (-inner * 1j, inner * 1j):
            canvas.line(near + level, far + level, pen=pen)


def _plate(
    canvas: Canvas,
    measure: Measures,
    spec: SplicePlate,
    plate: _Drawn,
    centre: Point,
    extent: Point,
    head: float,
    name: str,
) -> None:
    """Draw a plate with its bolts, and its dimensions outside `extent`."""
    corner, xs, ys = plate.corner, plate.xs, plate.ys
    canvas.box(centre - corner, centre + corner, shade=Shade.LIGHT)
    for bolt in (complex(side * x, y) for x in xs for y in ys for side in (-1, 1)):
        bolt_head(canvas, centre + bolt, head)
    top_left, top_right = centre - corner, centre + corner.conjugate()
    dimension(canvas, [top_left, top_right], (corner.imag - extent.imag - 12) * 1j)
    above = centre - (extent.imag + 24) * 1j
    canvas.text(above, measure(spec.length).label)
    canvas.text(above - 19j, [f"{name} plate, ", *measure(spec.thickness).label])
    left = [top_left, centre - corner.conjugate()]
    upright(canvas, left, corner.real - extent.real - 12, measure(spec.width))
    if len(ys) > 1:
        lines = [centre + complex(xs[-1], y) for y in ys]
        upright(canvas, lines, extent.real + 12 - xs[-1], measure(spec.gauge))
    row, drop = centre + ys[-1] * 1j, (extent.imag + 12 - ys[-1]) * 1j
    dimension(canvas, [row - xs[0], row - _HALF_GAP], drop, clear=head + 2)
    canvas.text(row + drop - _HALF_GAP + 14j, measure(spec.end).label, "end")
    if len(xs) > 1:
        dimension(canvas, [row + x for x in xs], drop, clear=head + 2)
        canvas.text(row + drop + max(xs[0], 12) + 14j, measure(spec.pitch).label, "start")
