"""A beam in elevation, with its supports, point loads, lateral restraints and dimensions."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, Self

from pydantic import Field, model_validator

from checks.documents import Spec
from problems.figures.canvas import WIDTH, Canvas, Pen, Point, Shade, text_width
from problems.figures.drafting import arrow, chain, stations
from problems.figures.kit import FigureSpec, Force, Length, Measures, Words

_DEPTH = 9
_SUPPORT_HEIGHT = 22


class Station(Spec):
    """A point along a beam."""

    name: Words = ""
    after: Length | None = Field(default=None, description="The distance from the point before")


def check_stations(points: Sequence[Station]) -> None:
    if points[0].after is not None or any(point.after is None for point in points[1:]):
        raise ValueError("every point but the first needs `after`, its distance from the last")


class BeamPoint(Station):
    support: Literal["pin", "roller"] | None = None
    load: Force | None = Field(default=None, description="A point load, downwards")
    reaction: Force | None = Field(default=None, description="A force upwards, from below")
    restraint: bool = Field(default=False, description="Whether the top flange is held sideways")


class Beam(FigureSpec):
    """A beam in elevation."""

    kind: Literal["beam"]
    points: list[BeamPoint] = Field(min_length=2, max_length=12)

    @model_validator(mode="after")
    def _is_dimensioned(self) -> Self:
        check_stations(self.points)
        return self

    def draw(self, canvas: Canvas, measure: Measures) -> None:
        spans = [measure(point.after) for point in self.points if point.after]
        widths = [_width(point, measure) for point in self.points]
        room = [(a + b) / 2 + 6 for a, b in pairwise(widths)]
        xs = stations(spans, WIDTH - 10 - (widths[0] + widths[-1]) / 2, room)
        canvas.box(xs[0] - 4, xs[-1] + 4 + _DEPTH * 1j, shade=Shade.LIGHT)
        lowest = max(_draw_point(canvas, measure, *at) for at in zip(self.points, xs, strict=True))
        chain(canvas, xs, lowest + 20, spans)
        if any(point.restraint for point in self.points):
            key = complex(xs[-1] / 2 - 46, lowest + 56)
            _restraint(canvas, key)
            canvas.text(key + 11, ["lateral restraint"], "start")


def _width(point: BeamPoint, measure: Measures) -> float:
    forces = [measure(force).label for force in (point.load, point.reaction) if force]
    return max(30, *map(text_width, [[point.name], *forces]))


def _draw_point(canvas: Canvas, measure: Measures, point: BeamPoint, x: float) -> float:
    """Returns how far down it reaches."""
    top = x - (7j if point.restraint else 0.6j)
    if point.restraint:
        _restraint(canvas, x)
    if point.load:
        arrow(canvas, x - 44j, top)
        canvas.text(x - 55j, measure(point.load).label)
    bottom: float = _DEPTH
    if point.support:
        _support(canvas, complex(x, _DEPTH), rolls=point.support == "roller")
        bottom += _SUPPORT_HEIGHT
    if point.reaction:
        arrow(canvas, complex(x, bottom + 28), complex(x, bottom + 2))
        canvas.text(complex(x, bottom + 38), measure(point.reaction).label)
        bottom += 46
    if (point.support or point.reaction) and not point.load:
        canvas.text(top - 11j, [point.name])
        return bottom
    canvas.text(complex(x, bottom + 13), [point.name])
    return bottom + 20


def _restraint(canvas: Canvas, at: Point) -> None:
    for arm in (4.5 + 4.5j, 4.5 - 4.5j):
        canvas.line(at - arm, at + arm, pen=Pen.BOLD)


def _support(canvas: Canvas, apex: Point, rolls: bool) -> None:
    base = apex + (11j if rolls else 16j)
    half = 7 if rolls else 9
    canvas.polygon(apex, base - half, base + half, shade=Shade.FAINT)
    if rolls:
        for side in (-4, 4):
            canvas.circle(base + side + 2.5j, 2.3)
    ground = apex + 16j
    canvas.line(ground - 14, ground + 14)
    for step in range(-10, 15, 4):
        canvas.line(ground + step, ground + step - 4 + 5j, pen=Pen.THIN)
