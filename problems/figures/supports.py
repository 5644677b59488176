"""Draws the symbols for supports and uniform loads."""

from typing import Literal

from problems.figures.canvas import Canvas, Label, Pen, Point, Shade
from problems.figures.drafting import arrow

#: How far a pin or a roller reaches, with its ground.
SUPPORT_HEIGHT = 22
#: How far a uniform load reaches, with its label.
UNIFORM_HEIGHT = 38

Support = Literal["pin", "roller", "fixed"]


def support(canvas: Canvas, apex: Point, kind: Support, towards: Point = 1j) -> None:
    """Draw a pin, a roller or a fixed end. `towards` points to the ground."""
    across = towards * -1j
    ground = apex if kind == "fixed" else apex + 16 * towards
    if kind == "pin":
        canvas.polygon(apex, ground - 9 * across, ground + 9 * across, shade=Shade.FAINT)
    if kind == "roller":
        base = apex + 11 * towards
        canvas.polygon(apex, base - 7 * across, base + 7 * across, shade=Shade.FAINT)
        for side in (-4, 4):
            canvas.circle(base + side * across + 2.5 * towards, 2.3)
    canvas.line(ground - 14 * across, ground + 14 * across)
    for step in range(-10, 15, 4):
        foot = ground + step * across
        canvas.line(foot, foot - 4 * across + 5 * towards, pen=Pen.THIN)


def uniform_load(canvas: Canvas, left: Point, right: Point, label: Label) -> None:
    """Draw a uniform load. Call it after drawing point loads, so that its label avoids them."""
    count = max(2, round(abs(right - left) / 16))
    for step in range(count + 1):
        tip = left + (right - left) * step / count
        arrow(canvas, tip - 15j, tip - 0.6j, Pen.THIN)
    canvas.line(left - 15j, right - 15j)
    canvas.text_near((left + right) / 2 - 17j, label, -1j)
