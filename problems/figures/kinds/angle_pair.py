"""Two angles, long legs back to back across a gusset, in section with their axes."""

from typing import Literal

from pydantic import Field

from problems.figures.canvas import Canvas, Pen, Shade
from problems.figures.drafting import axis, dimension, leader, thickness, within
from problems.figures.kit import DoubleAngle, FigureSpec, Length, Measures
from problems.figures.profiles import fillet

_DEPTH = 72


class AnglePair(FigureSpec):
    """The cross-section of a double angle."""

    kind: Literal["angle-pair"]
    section: DoubleAngle
    gap: Length = Field(description="Between the backs of the angles")

    def draw(self, canvas: Canvas, measure: Measures) -> None:
        h, b, t, r = (measure(self.section, key) for key in "hbtr")
        gap = measure(self.gap)
        scale = _DEPTH / max(h.size, 1)
        leg, plate = within(24, b.size * scale, _DEPTH), within(3, t.size * scale, 12)
        root, back = within(0, r.size * scale, 10), within(1, gap.size * scale, 20) / 2
        foot = _DEPTH * 1j
        inside = fillet(complex(plate, _DEPTH - plate), root, -1j, 1)
        outline = [0, plate, *inside, leg + foot - plate * 1j, leg + foot, foot]
        for side in (1, -1):
            mirrored = (complex((point.real + back) * side, point.imag) for point in outline)
            canvas.polygon(*mirrored, shade=Shade.CUT)

        long, short = _DEPTH * plate, (leg - plate) * plate
        centroid = 1j * (long * _DEPTH / 2 + short * (_DEPTH - plate / 2)) / (long + short)
        toe = back + leg
        axis(canvas, centroid - toe - 4, centroid + toe + 4, "y")
        axis(canvas, -18j, foot + 22j, "z")

        dimension(canvas, [-toe, foot - toe], -26)
        canvas.line(-toe - 3, -back - plate - 3, pen=Pen.THIN)
        canvas.text(-toe - 32 + foot / 2, [h.text], "end")
        dimension(canvas, [foot + back, foot + toe], 13j)
        canvas.text(foot + toe + 9 + 13j, [b.text], "start")
        for face in (-back, back):
            canvas.line(face - 2j, face - 14j, pen=Pen.THIN)
        thickness(canvas, -back - 10j, back - 10j, toe + 3 - back)
        canvas.text(toe + 6 - 10j, gap.label, "start")
        leader(canvas, back + plate + 22j, toe - 3 + 14j, [f"{t.text} thick"])
