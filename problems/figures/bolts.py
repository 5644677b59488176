"""Draws bolts, and limits how many are drawn in a line."""

import cmath
import math

from problems.figures.canvas import Canvas, Pen, Point, Shade
from problems.figures.drafting import within
from problems.figures.kit import Measure

_MOST_IN_A_LINE = 12


def drawn_count(count: Measure) -> int:
    return round(within(1, count.size, _MOST_IN_A_LINE))


def bolt_head(canvas: Canvas, centre: Point, radius: float) -> None:
    corners = (centre + cmath.rect(radius, math.pi * k / 3) for k in range(6))
    canvas.polygon(*corners, pen=Pen.THIN, shade=Shade.LIGHT)
    canvas.circle(centre, radius * 0.5, Pen.NONE, Shade.SOLID)


def bolt_side(canvas: Canvas, near: Point, far: Point, radius: float) -> None:
    """Draw a bolt from the side, through plates whose outer faces are at `near` and `far`."""
    along = (far - near) / abs(far - near)
    across = along * 1j * radius
    for face, out in ((near, -along), (far, along)):
        canvas.box(face - across, face + across + out * 3, Pen.NONE, Shade.SOLID)
    canvas.line(near - along * 5, far + along * 5)
