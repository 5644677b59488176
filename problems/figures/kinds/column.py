"""A column in elevation, with its end conditions, its load and a beam that it carries."""

from typing import Literal

from pydantic import Field

from checks.documents import Spec
from problems.figures.canvas import Canvas, Shade
from problems.figures.drafting import arrow, chain, upright
from problems.figures.kit import FigureSpec, Force, Length, LineLoad, Measures, Words
from problems.figures.supports import Support, support, uniform_load

_HEIGHT = 150
_HALF = 5
_SPAN = 170


class ColumnEnd(Spec):
    name: Words = ""
    support: Support | None = None


class CarriedBeam(Spec):
    """A simply supported beam, with one end on the column's top."""

    name: Words = Field(default="", description="Of its far end")
    span: Length
    uniform: LineLoad | None = None


class Column(FigureSpec):
    """A column in elevation."""

    kind: Literal["column"]
    length: Length
    top: ColumnEnd = ColumnEnd()
    base: ColumnEnd
    load: Force | None = Field(default=None, description="Downwards, on the top")
    beam: CarriedBeam | None = None

    def draw(self, canvas: Canvas, measure: Measures) -> None:
        foot = _HEIGHT * 1j
        canvas.box(-_HALF - 5j, _HALF + foot, shade=Shade.LIGHT)
        if self.base.support:
            support(canvas, foot, self.base.support)
        if self.top.support == "fixed":
            support(canvas, _HALF, "fixed", 1)
        elif self.top.support:
            # Held sideways, but free to shorten.
            support(canvas, _HALF, "roller", 1)
        if self.load:
            arrow(canvas, -50j, -6j)
            canvas.text(-61j, measure(self.load).label)
        upright(canvas, [28, 28 + foot], 22, measure(self.length))
        canvas.text(-_HALF - 6 + 16j, [self.top.name], "end")
        canvas.text(-_HALF - 6 + foot - 12j, [self.base.name], "end")
        if beam := self.beam:
            canvas.box(-_SPAN - 4 - 4.5j, -_HALF - 5 + 4.5j, shade=Shade.LIGHT)
            canvas.circle(-_HALF - 2.5, 2.5)
            support(canvas, -_SPAN + 4.5j, "pin")
            canvas.text(-_SPAN - 10, [beam.name], "end")
            chain(canvas, [-_SPAN, 0], 52, [measure(beam.span)])
            if beam.uniform:
                uniform_load(canvas, -_SPAN - 4.5j, -12 - 4.5j, measure(beam.uniform).label)
