"""A bay in plan: two main beams, the secondary beams between them, and a load's footprint."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Literal, Self

from pydantic import Field, model_validator

from checks.documents import Spec
from problems.figures.canvas import Canvas, Label, Pen, Shade, text_width
from problems.figures.drafting import chain, dimension, stations, within
from problems.figures.kinds.beam import Station, check_stations
from problems.figures.kit import FigureSpec, Force, Length, Measure, Measures, Words

_SPAN = 280
_COLUMN = 5.5 + 5.5j
#: The gap between the footprint and each main beam.
_CLEAR = 8


class FloorPoint(Station):
    column: bool = False
    secondary: bool = Field(default=False, description="Whether a secondary beam bears here")


class Footprint(Spec):
    """A load on a rectangle in the middle of the bay."""

    width: Length = Field(description="Along the main beams")
    length: Length = Field(description="Along the secondary beams")
    name: Words = ""
    load: Force | None = None


class Floor(FigureSpec):
    """A bay of a floor in plan."""

    kind: Literal["floor"]
    points: list[FloorPoint] = Field(min_length=2, max_length=12)
    footprint: Footprint

    @model_validator(mode="after")
    def _is_dimensioned(self) -> Self:
        check_stations(self.points)
        return self

    def draw(self, canvas: Canvas, measure: Measures) -> None:
        spans = [measure(point.after) for point in self.points if point.after]
        names = [text_width([point.name]) for point in self.points]
        xs = stations(spans, _SPAN, [max(20, (a + b) / 2 + 6) for a, b in pairwise(names)])
        width, length = measure(self.footprint.width), measure(self.footprint.length)
        left, right = _centred(width.size, spans, xs)
        depth = within(84, length.size * (right - left) / max(width.size, 1), 132)
        near, far = depth + _CLEAR, -_CLEAR

        canvas.box(left, complex(right, depth), pen=Pen.THIN, shade=Shade.LIGHT)
        note: list[Label] = [[self.footprint.name]] if self.footprint.name else []
        note += [measure(self.footprint.load).label] if self.footprint.load else []
        middle = complex((left + right) / 2, depth / 2)
        for row, line in enumerate(note):
            canvas.text(middle + 17j * (row - (len(note) - 1) / 2), line)
        note_width, note_height = max(map(text_width, note), default=0), 17 * len(note) + 6

        for y in (near, far):
            canvas.line(complex(0, y), complex(xs[-1], y), pen=Pen.MEMBER)
        for point, x in zip(self.points, xs, strict=True):
            canvas.text(complex(x, near + 17), [point.name])
            if point.column:
                for y in (near, far):
                    canvas.box(complex(x, y) - _COLUMN, complex(x, y) + _COLUMN, shade=Shade.CUT)
            if point.secondary:
                cuts = [far - 5, near + 5]
                if note and abs(x - middle.real) < note_width / 2 + 3:
                    cuts[1:1] = (depth - note_height) / 2, (depth + note_height) / 2
                for y0, y1 in zip(cuts[::2], cuts[1::2], strict=True):
                    canvas.line(complex(x, y0), complex(x, y1), pen=Pen.BOLD)

        chain(canvas, xs, near + 41, spans)
        dimension(canvas, [complex(left, far), complex(right, far)], -18j, clear=8)
        canvas.text(complex(middle.real, far - 28), width.label)
        reach = xs[-1] + 18 - right
        dimension(canvas, [right, complex(right, depth)], reach)
        lines: list[Label] = [[length.symbol], [length.text]] if length.symbol else [[length.text]]
        beside = complex(right + reach + 5 + max(map(text_width, lines)) / 2, depth / 2)
        for row, line in enumerate(lines):
            canvas.text(beside + 17j * (row - (len(lines) - 1) / 2), line)


def _centred(width: float, spans: Sequence[Measure], xs: Sequence[float]) -> tuple[float, float]:
    """Find where to draw the two edges of a width that is centred on the spans.

    Each edge uses the scale of the span that it falls in, since the scales may differ.
    """
    marks = [0, *accumulate(within(0, span.size, 1e12) for span in spans)]

    def drawn(distance: float) -> float:
        for (start, end), (x0, x1) in zip(pairwise(marks), pairwise(xs), strict=True):
            if start <= distance <= end and start < end:
                return x0 + (x1 - x0) * (distance - start) / (end - start)
        return xs[-1] / 2

    half = within(0, width, marks[-1]) / 2
    return drawn(marks[-1] / 2 - half), drawn(marks[-1] / 2 + half)
