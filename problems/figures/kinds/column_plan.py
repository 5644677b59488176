"""A column's section in plan, with the beams that frame into its flanges and its web."""

from typing import Literal

from pydantic import Field

from checks.documents import Spec
from problems.figures.canvas import Anchor, Canvas, Label, Pen, Point, Shade, text_width
from problems.figures.drafting import axis, break_line
from problems.figures.kit import FigureSpec, Force, Length, Measures, Rolled, Words
from problems.figures.profiles import IProfile

_DEPTH = 76
_HALF_WIDTH = 11
_OFFSET = 24


class FramingBeam(Spec):
    name: Words = ""
    force: Force = Field(description="Its reaction on the column")


class ColumnPlan(FigureSpec):
    """A rolled column in plan, with its web across the page."""

    kind: Literal["column-plan"]
    section: Rolled
    flanges: list[FramingBeam] = Field(default=[], max_length=2, description="Left, then right")
    web: list[FramingBeam] = Field(default=[], max_length=2, description="Above, then below")
    offset: Length = Field(description="From the face to where each reaction acts")

    def draw(self, canvas: Canvas, measure: Measures) -> None:
        shape = IProfile.of(self.section, measure, _DEPTH)
        canvas.polygon(*(point * 1j for point in shape.outline(0)), shade=Shade.CUT)
        across, down = shape.h / 2 + 72, shape.b / 2 + 42
        for beam, out in zip(self.flanges, (-1, 1), strict=False):
            _beam(canvas, out, shape.h / 2, across)
            note = out * (shape.h / 2 + 9) + 24j
            _note(canvas, note, beam, measure, "end" if out < 0 else "start")
        for beam, way in zip(self.web, (-1j, 1j), strict=False):
            _beam(canvas, way, shape.t_w / 2, down)
            _note(canvas, way * (down - 14) + 22 - 8j, beam, measure, "start")
        right = (across if len(self.flanges) > 1 else shape.h / 2) + 8
        axis(canvas, -across - 8 if self.flanges else -right, right, "z")
        axis(canvas, -(down + 8) * 1j, (down + 8) * 1j, "y")
        key: Label = ["a reaction, ", *measure(self.offset).label, " from the face"]
        start = complex((right - across - text_width(key)) / 2, down + 40)
        canvas.circle(start - 4, 3.2, shade=Shade.SOLID)
        canvas.text(start + 5, key, "start")


def _beam(canvas: Canvas, out: Point, face: float, end: float) -> None:
    side, near, far = out * 1j * _HALF_WIDTH, out * (face + 2.5), out * end
    corners = far + side, near + side, near - side, far - side
    canvas.polygon(*corners, pen=Pen.NONE, shade=Shade.FAINT)
    canvas.line(*corners)
    break_line(canvas, far + side, far - side)
    canvas.circle(out * (face + _OFFSET), 3.2, shade=Shade.SOLID)


def _note(canvas: Canvas, at: Point, beam: FramingBeam, measure: Measures, anchor: Anchor) -> None:
    canvas.text(at, measure(beam.force).label, anchor)
    canvas.text(at + 16j, [beam.name], anchor)
