"""A draughtsman's conventions: arrows, dimensions, leaders, breaks and axes."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from checks.formulas.symbols import Symbol
from problems.figures.canvas import Canvas, Label, Pen, Point, Shade, text_width
from problems.figures.kit import Measure


def within(least: float, size: float, most: float) -> float:
    """Clamp a size to what can be drawn. The labels always give the true values."""
    return max(least, min(size, most))


def towards(start: Point, end: Point) -> Point:
    return (end - start) / abs(end - start) if end != start else 1


def arrow(canvas: Canvas, tail: Point, tip: Point, pen: Pen = Pen.BOLD) -> None:
    along = towards(tail, tip)
    length, half_width = (10, 3.4) if pen is Pen.BOLD else (6, 1.7)
    neck, across = tip - along * length, along * 1j * half_width
    canvas.line(tail, neck + along, pen=pen)
    canvas.polygon(tip, neck + across, neck - across, pen=Pen.NONE, shade=Shade.SOLID)


def dimension(canvas: Canvas, points: Sequence[Point], offset: Point, clear: float = 3) -> None:
    """Draw a ticked line at `offset` from the points. Extension lines start `clear` of them."""
    out = towards(0, offset)
    along = out * 1j
    canvas.line(*(p + offset for p in _overshot(points[0], points[-1])), pen=Pen.THIN)
    tick = (along + out) * 2.6
    for point in points:
        canvas.line(point + out * clear, point + offset + out * 4, pen=Pen.THIN)
        canvas.line(point + offset - tick, point + offset + tick)


def chain(canvas: Canvas, xs: Sequence[float], y: float, spans: Sequence[Measure]) -> None:
    """Draw a horizontal run of dimensions, each with its symbol above and its value below."""
    dimension(canvas, [complex(x, y - 14) for x in xs], 14j, clear=0)
    for (left, right), span in zip(pairwise(xs), spans, strict=True):
        middle = complex((left + right) / 2, y)
        if span.symbol:
            canvas.text(middle - 10j, [span.symbol])
        canvas.text(middle + 11j, [span.text])


def upright(canvas: Canvas, points: Sequence[Point], offset: float, size: Measure) -> None:
    """Draw a vertical dimension, with its symbol and its value stacked beside it."""
    dimension(canvas, points, offset)
    at = (points[0] + points[-1]) / 2 + offset
    canvas.stack(at + (7 if offset > 0 else -7), size.lines, "start" if offset > 0 else "end")


def stations(spans: Sequence[Measure], width: float, room: Sequence[float]) -> list[float]:
    """Find the x of each span's ends: to scale, but wide enough for its label and its `room`."""
    least = [
        max(needed, text_width([span.text]) + 6, text_width([span.symbol or ""]) + 8)
        for span, needed in zip(spans, room, strict=True)
    ]
    sizes = [within(0, span.size, 1e12) for span in spans]
    if not any(sizes):
        sizes = [1.0] * len(spans)
    scale = width / sum(sizes)
    for _ in spans:
        held = [size * scale <= low for size, low in zip(sizes, least, strict=True)]
        free = sum(size for size, is_held in zip(sizes, held, strict=True) if not is_held)
        if free:
            scale = (width - sum(low for low, h in zip(least, held, strict=True) if h)) / free
    widths = (max(size * scale, low) for size, low in zip(sizes, least, strict=True))
    return [0, *accumulate(widths)]


def leader(canvas: Canvas, tip: Point, elbow: Point, *lines: Label) -> None:
    """Draw a note with an arrow from it to `tip`."""
    side = 1 if elbow.real >= tip.real else -1
    arrow(canvas, elbow, tip, Pen.THIN)
    canvas.line(elbow, elbow + 6 * side, pen=Pen.THIN)
    for row, line in enumerate(lines):
        canvas.text(elbow + 9 * side + 17j * row, line, "start" if side > 0 else "end")


def thickness(canvas: Canvas, near: Point, far: Point, reach: float = 13) -> None:
    """Draw two arrows that point at the faces of something thin. The far one is `reach` long."""
    along = towards(near, far)
    arrow(canvas, near - along * 13, near, Pen.THIN)
    arrow(canvas, far + along * reach, far, Pen.THIN)


def break_line(canvas: Canvas, start: Point, end: Point) -> None:
    """Draw the line which shows that a member carries on beyond the figure."""
    along, middle = towards(start, end), (start + end) / 2
    zigzag = (middle + along * step for step in (-3.5, -1.5 + 4j, 1.5 - 4j, 3.5))
    first, last = _overshot(start, end)
    canvas.line(first, *zigzag, last, pen=Pen.THIN)


def axis(canvas: Canvas, start: Point, end: Point, name: str) -> None:
    canvas.line(start, end, pen=Pen.CENTRE)
    beyond = towards(start, end) * 8
    for at in (start - beyond, end + beyond):
        canvas.text(at - 1.5j, [Symbol(name)])


def _overshot(start: Point, end: Point) -> tuple[Point, Point]:
    beyond = towards(start, end) * 4
    return start - beyond, end + beyond
