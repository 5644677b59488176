"""A rolled I- or H-section, dimensioned, with its axes."""

from typing import Literal

from problems.figures.canvas import Canvas, Pen, Shade
from problems.figures.drafting import axis, dimension, leader, thickness
from problems.figures.kit import FigureSpec, Measures, Rolled
from problems.figures.profiles import IProfile

_DEPTH = 124


class ISection(FigureSpec):
    """The cross-section of a rolled beam or column."""

    kind: Literal["i-section"]
    section: Rolled

    def draw(self, canvas: Canvas, measure: Measures) -> None:
        shape = IProfile.of(self.section, measure, _DEPTH)
        label = {key: measure(self.section, key).label for key in shape._fields}
        right, top = shape.b / 2, -0.5j * shape.h
        canvas.polygon(*shape.outline(0), shade=Shade.CUT)
        axis(canvas, -right - 6, right + 6, "y")
        axis(canvas, top - 7j, -top + 7j, "z")

        dimension(canvas, [top - right, top + right], -28j)
        canvas.text(top - 41j, label["b"])
        dimension(canvas, [top - right, -top - right], -30)
        canvas.text(-right - 36, label["h"], "end")

        notes = right + 30
        faces = top + right, top + right + shape.t_f * 1j
        for face in faces:
            canvas.line(face + 3, face + 22, pen=Pen.THIN)
        thickness(canvas, faces[0] + 18, faces[1] + 18)
        canvas.text(notes + top + 0.5j * shape.t_f, label["t_f"], "start")
        level = 0.25j * shape.h
        thickness(canvas, level - shape.t_w / 2, level + shape.t_w / 2, notes - 3 - shape.t_w / 2)
        canvas.text(notes + level, label["t_w"], "start")
        root = shape.t_w / 2 + top + shape.t_f * 1j + shape.r * (0.3 + 0.3j)
        leader(canvas, root, complex(notes - 9, root.imag + 26), label["r"])
