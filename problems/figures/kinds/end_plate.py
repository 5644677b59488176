"""A partial-depth end plate that joins a beam to a hollow column: its elevation, and its face."""

from itertools import pairwise
from typing import Literal, NamedTuple

from pydantic import Field

from problems.figures.bolts import bolt_head, bolt_side, drawn_count
from problems.figures.canvas import Canvas, Pen, Point, Shade
from problems.figures.drafting import arrow, break_line, dimension, leader, within
from problems.figures.kit import Count, FigureSpec, Force, Hollow, Length, Measures, Rolled
from problems.figures.profiles import IProfile

_DEPTH = 150
_OVERRUN = 12
_BEAM_LENGTH = 130


class _Layout(NamedTuple):
    """The connection's sizes as drawn, measured down from the top of the beam."""

    scale: float
    beam: IProfile
    #: The plate's top, each row of bolts, and the plate's foot.
    levels: list[float]
    column: float
    wall: float


class EndPlate(FigureSpec):
    """Two lines of bolts, one each side of the beam's web."""

    kind: Literal["end-plate"]
    beam: Rolled
    column: Hollow
    rows: Count
    end: Length = Field(description="From the plate's top and foot to the nearest row")
    pitch: Length
    gauge: Length
    width: Length
    thickness: Length
    shear: Force | None = None
    tension: Force | None = None

    def draw(self, canvas: Canvas, measure: Measures) -> None:
        scale = _DEPTH / max(measure(self.beam, "h").size, 1)
        end = within(13, measure(self.end).size * scale, 30)
        rows = drawn_count(measure(self.rows))
        pitch = within(15, measure(self.pitch).size * scale, max(15, _DEPTH / rows))
        height = 2 * end + (rows - 1) * pitch
        beam = IProfile.of(self.beam, measure, max(_DEPTH, height + 24))
        scale *= beam.h / _DEPTH
        top = min(beam.t_f + 10, (beam.h - height) / 2)
        levels = [top, *(top + end + row * pitch for row in range(rows)), top + height]
        column = within(40, measure(self.column, "b").size * scale, 130)
        wall = within(2.5, measure(self.column, "t").size * scale, 8)
        layout = _Layout(scale, beam, levels, column, wall)
        self._elevation(canvas, measure, layout)
        self._face(canvas, measure, layout, complex(0, beam.h + 98))

    def _elevation(self, canvas: Canvas, measure: Measures, layout: _Layout) -> None:
        beam, levels, face = layout.beam, layout.levels, -30
        _column(canvas, layout, face - layout.column / 2)
        canvas.text(face - 27j, [measure(self.column).text], "end")
        plate = face + within(3, measure(self.thickness).size * layout.scale, 9)
        canvas.box(face + levels[0] * 1j, plate + levels[-1] * 1j, shade=Shade.CUT)
        far, foot = face + _BEAM_LENGTH, beam.h * 1j
        canvas.box(plate, far + foot, Pen.NONE, Shade.FAINT)
        canvas.line(far, plate, plate + foot, far + foot)
        for flange in (beam.t_f * 1j, foot - beam.t_f * 1j):
            canvas.line(plate + flange, far + flange, pen=Pen.THIN)
        break_line(canvas, far, far + foot)
        canvas.text(plate + 12 - 11j, [measure(self.beam).text], "start")
        for level in levels[1:-1]:
            bolt_side(canvas, face - layout.wall + level * 1j, plate + level * 1j, 3.5)
        tip = plate + (levels[-1] - 3) * 1j
        note = complex(plate + 20, min(levels[-1] + 10, beam.h - beam.t_f - 12))
        leader(canvas, tip, note, measure(self.thickness).label)
        if self.shear:
            arrow(canvas, plate + 22 + 16j, plate + 22 + 50j)
            canvas.text(plate + 29 + 26j, measure(self.shear).label, "start")
        if self.tension:
            start = far + 8 + foot / 2
            arrow(canvas, start, start + 40)
            canvas.stack(start + 2 - 25j, measure(self.tension).lines, "start")

    def _face(self, canvas: Canvas, measure: Measures, layout: _Layout, top: Point) -> None:
        top -= 30
        beam, levels = layout.beam, [top + level * 1j for level in layout.levels]
        half = within(18, measure(self.width).size * layout.scale / 2, 75)
        gauge = within(9, measure(self.gauge).size * layout.scale / 2, half - 6)
        _column(canvas, layout, top)
        canvas.box(levels[0] - half, levels[-1] + half, shade=Shade.LIGHT)
        canvas.polygon(*beam.outline(top + 0.5j * beam.h), pen=Pen.THIN, shade=Shade.CUT)
        for row in levels[1:-1]:
            for side in (-gauge, gauge):
                bolt_head(canvas, row + side, 4.5)
        above = layout.levels[0] + _OVERRUN + 14
        dimension(canvas, [levels[0] - half, levels[0] + half], -above * 1j)
        canvas.text(levels[0] - (above + 13) * 1j, measure(self.width).label)
        below = beam.h - layout.levels[-2] + _OVERRUN + 14
        dimension(canvas, [levels[-2] - gauge, levels[-2] + gauge], below * 1j, clear=7)
        canvas.text(levels[-2] + (below + 13) * 1j, measure(self.gauge).label)
        beside = max(layout.column / 2, half, beam.b / 2) + 16
        dimension(canvas, [level + half for level in levels], beside - half)
        for index, (upper, lower) in enumerate(pairwise(levels)):
            spacing = self.pitch if 0 < index < len(levels) - 2 else self.end
            canvas.text((upper + lower) / 2 + beside + 8, measure(spacing).label, "start")


def _column(canvas: Canvas, layout: _Layout, top: Point) -> None:
    """Draw the column. `top` is on its centre line, level with the top of the beam."""
    head, foot = top - _OVERRUN * 1j, top + (layout.beam.h + _OVERRUN) * 1j
    half = layout.column / 2
    for side in (-1, 1):
        canvas.line(head + side * half, foot + side * half)
        inside = side * (half - layout.wall)
        canvas.line(head + inside, foot + inside, pen=Pen.HIDDEN)
    for end in (head, foot):
        break_line(canvas, end - half, end + half)
