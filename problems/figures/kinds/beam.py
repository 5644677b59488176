"""A beam in elevation, with its supports, loads, lateral restraints and dimensions."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Literal, Self

from pydantic import Field, model_validator

from checks.documents import Spec
from problems.figures.canvas import WIDTH, Canvas, Pen, Point, Shade, text_width
from problems.figures.diagrams import diagrams
from problems.figures.drafting import arrow, chain, stations
from problems.figures.kit import Diagram, FigureSpec, Force, Length, LineLoad, Measures, Words
from problems.figures.statics import stretches
from problems.figures.supports import SUPPORT_HEIGHT, UNIFORM_HEIGHT, Support, support, uniform_load

_DEPTH = 9


class Station(Spec):
    """A point along a beam."""

    name: Words = ""
    after: Length | None = Field(default=None, description="The distance from the point before")


def check_stations(points: Sequence[Station]) -> None:
    if points[0].after is not None or any(point.after is None for point in points[1:]):
        raise ValueError("every point but the first needs `after`, its distance from the last")


class BeamPoint(Station):
    support: Support | None = None
    load: Force | None = Field(default=None, description="A point load, downwards")
    uniform: LineLoad | None = Field(default=None, description="Downwards, from the point before")
    reaction: Force | None = Field(default=None, description="A force upwards, from below")
    restraint: bool = Field(default=False, description="Whether the top flange is held sideways")


class Beam(FigureSpec):
    """A beam in elevation."""

    kind: Literal["beam"]
    points: list[BeamPoint] = Field(min_length=2, max_length=12)
    uniform: LineLoad | None = Field(default=None, description="Downwards, over the whole length")
    diagrams: bool = Field(default=False, description="Shear force and moment, in the solution")

    @model_validator(mode="after")
    def _is_dimensioned(self) -> Self:
        check_stations(self.points)
        if self.points[0].uniform:
            raise ValueError("`uniform` runs from the point before, so the first point has none")
        if any(point.support == "fixed" for point in self.points[1:-1]):
            raise ValueError("only an end of a beam can be `fixed`")
        fixed = [point.support == "fixed" for point in self.points if point.support]
        if self.diagrams and fixed not in ([True], [False, False]):
            raise ValueError("`diagrams` needs two supports that are pins or rollers, or one fixed")
        return self

    def draw(self, canvas: Canvas, measure: Measures) -> None:
        spans = [measure(point.after) for point in self.points if point.after]
        widths = [_width(point, measure) for point in self.points]
        room = [
            max((a + b) / 2 + 6, text_width(measure(end.uniform).label) + 14 if end.uniform else 0)
            for (a, b), end in zip(pairwise(widths), self.points[1:], strict=True)
        ]
        xs = stations(spans, WIDTH - 10 - (widths[0] + widths[-1]) / 2, room)
        canvas.box(xs[0] - 4, xs[-1] + 4 + _DEPTH * 1j, shade=Shade.LIGHT)
        tiers = bool(self.uniform) + any(point.uniform for point in self.points)
        lowest = max(
            _draw_point(canvas, measure, point, x, tiers * UNIFORM_HEIGHT)
            for point, x in zip(self.points, xs, strict=True)
        )
        if self.uniform:
            uniform_load(canvas, xs[0], xs[-1], measure(self.uniform).label)
        level = -1j * UNIFORM_HEIGHT * bool(self.uniform)
        for point, (left, right) in zip(self.points[1:], pairwise(xs), strict=True):
            if point.uniform:
                uniform_load(canvas, level + left, level + right, measure(point.uniform).label)
        chain(canvas, xs, lowest + 20, spans)
        if any(point.restraint for point in self.points):
            key = complex(xs[-1] / 2 - 46, lowest + 56)
            _restraint(canvas, key)
            canvas.text(key + 11, ["lateral restraint"], "start")

    def solution_diagrams(self, measure: Measures) -> Iterable[Diagram]:
        if not self.diagrams:
            return ()

        def size(parameter: str | None) -> float:
            if parameter is None:
                return 0
            return found.size if (found := measure(parameter)).known else math.nan

        lengths = [size(point.after) for point in self.points[1:]]
        if not all(0 <= length < 1e12 for length in lengths):
            return ()
        supports = [index for index, point in enumerate(self.points) if point.support]
        if not sum(lengths[slice(*supports)] if len(supports) > 1 else lengths):
            return ()
        uniforms = [size(self.uniform) + size(point.uniform) for point in self.points[1:]]
        # A support's reaction is only a label: the statics find it.
        loads = [size(p.load) - (0 if p.support else size(p.reaction)) for p in self.points]
        beam = stretches(lengths, uniforms, loads, supports)
        return diagrams(beam, [point.name for point in self.points])


def _width(point: BeamPoint, measure: Measures) -> float:
    forces = [measure(force).label for force in (point.load, point.reaction) if force]
    return max(30, *map(text_width, [[point.name], *forces]))


def _draw_point(
    canvas: Canvas, measure: Measures, point: BeamPoint, x: float, covered: float
) -> float:
    """Draw a point's load, restraint and support, and return how far down they reach.

    `covered` is the height that uniform loads take up above the beam.
    """
    top = x - (7j if point.restraint else 0.6j)
    if point.restraint:
        _restraint(canvas, x)
    if point.load:
        tail = x - max(44, covered + 14) * 1j
        arrow(canvas, tail, top)
        canvas.text(tail - 11j, measure(point.load).label)
    bottom: float = _DEPTH
    if point.support == "fixed":
        out = 1 if point.after else -1
        support(canvas, complex(x + 4 * out, _DEPTH / 2), "fixed", out)
        bottom += 10
    elif point.support:
        support(canvas, complex(x, _DEPTH), point.support)
        bottom += SUPPORT_HEIGHT
    if point.reaction:
        arrow(canvas, complex(x, bottom + 28), complex(x, bottom + 2))
        canvas.text(complex(x, bottom + 38), measure(point.reaction).label)
        bottom += 46
    if (point.support or point.reaction) and not (
        point.load or covered or point.support == "fixed"
    ):
        canvas.text(top - 11j, [point.name])
        return bottom
    canvas.text(complex(x, bottom + 13), [point.name])
    return bottom + 20


def _restraint(canvas: Canvas, at: Point) -> None:
    for arm in (4.5 + 4.5j, 4.5 - 4.5j):
        canvas.line(at - arm, at + arm, pen=Pen.BOLD)
