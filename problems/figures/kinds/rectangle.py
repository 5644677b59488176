"""A solid rectangular section, dimensioned, with its axes."""

from typing import Literal

from problems.figures.canvas import Canvas, Shade
from problems.figures.drafting import axis, dimension, within
from problems.figures.kit import FigureSpec, Length, Measures

_LONGER = 124


class Rectangle(FigureSpec):
    """The cross-section of a joist or a bar."""

    kind: Literal["rectangle"]
    width: Length
    depth: Length

    def draw(self, canvas: Canvas, measure: Measures) -> None:
        width, depth = measure(self.width), measure(self.depth)
        scale = _LONGER / max(width.size, depth.size, 1e-9)
        right, down = (within(8, side.size * scale, _LONGER) / 2 for side in (width, depth))
        top = -down * 1j
        canvas.box(top - right, right - top, shade=Shade.LIGHT)
        axis(canvas, -right - 6, right + 6, "y")
        axis(canvas, top - 7j, -top + 7j, "z")
        dimension(canvas, [top - right, top + right], -32j, clear=24 if right < 7 else 3)
        canvas.text(top - 45j, width.label)
        dimension(canvas, [top - right, -top - right], -32, clear=24 if down < 9 else 3)
        canvas.text(-right - 38, depth.label, "end")
