"""A strip of a concrete slab in section, with one layer of mesh."""

from typing import Literal

from pydantic import Field

from problems.figures.canvas import Canvas, Pen, Shade
from problems.figures.drafting import break_line, dimension, leader, thickness, upright, within
from problems.figures.kit import FigureSpec, Length, Measures

_LENGTH = 200
_DEEPEST = 70


class Slab(FigureSpec):
    """Cut across the main bars, with the cross bars on top of them."""

    kind: Literal["slab"]
    depth: Length
    cover: Length = Field(description="From the soffit to the main bars")
    diameter: Length
    spacing: Length

    def draw(self, canvas: Canvas, measure: Measures) -> None:
        sizes = [measure(key) for key in (self.depth, self.cover, self.diameter, self.spacing)]
        depth, cover, diameter, spacing = sizes
        scale = min(_DEEPEST / max(depth.size, 1), 0.7 * _LENGTH / max(spacing.size, 1))
        deep = within(30, depth.size * scale, _DEEPEST)
        bar = within(4, diameter.size * scale, deep / 5)
        pitch = within(20, spacing.size * scale, _LENGTH)
        under = (deep - within(4, cover.size * scale, deep - 2 * bar - 2)) * 1j
        soffit, level = deep * 1j, under - 0.5j * bar
        canvas.box(0, _LENGTH + soffit, Pen.NONE, Shade.FAINT)
        for face in (0j, soffit):
            canvas.line(face, face + _LENGTH)
        for end in (0, _LENGTH):
            break_line(canvas, end, end + soffit)
        count = int((_LENGTH - 24) // pitch) + 1
        bars = [level + _LENGTH / 2 + (n - (count - 1) / 2) * pitch for n in range(count)]
        for centre in bars:
            canvas.circle(centre, bar / 2, Pen.NONE, Shade.SOLID)
        canvas.box(5 + under - 1j * bar, _LENGTH - 5 + under - 2j * bar, Pen.THIN, Shade.CUT)

        upright(canvas, [-4, soffit - 4], -12, depth)
        drop = soffit.imag - level.imag + 14
        dimension(canvas, bars[:2], drop * 1j, clear=bar)
        canvas.text((bars[0] + bars[1]) / 2 + (drop + 13) * 1j, spacing.label)
        leader(canvas, bars[0] + bar * (0.2 - 0.45j), bars[0].real + 16 - 16j, diameter.label)
        canvas.line(bars[-1] + 0.5j * bar, _LENGTH + 18 + under, pen=Pen.THIN)
        canvas.line(_LENGTH + 6 + soffit, _LENGTH + 18 + soffit, pen=Pen.THIN)
        thickness(canvas, _LENGTH + 14 + under, _LENGTH + 14 + soffit)
        canvas.stack(_LENGTH + 22 + (under + soffit) / 2, cover.lines, "start")
