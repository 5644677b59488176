"""The outlines of steel sections, at the size that they are drawn."""

import cmath
import math
from typing import NamedTuple

from problems.figures.canvas import Point
from problems.figures.drafting import within
from problems.figures.kit import Measures


class IProfile(NamedTuple):
    h: float
    b: float
    t_w: float
    t_f: float
    r: float

    @classmethod
    def of(cls, section: str, measure: Measures, depth: float) -> "IProfile":
        """Scale a section to that depth, keeping every plate thick enough to see."""
        scale = depth / max(measure(section, "h").size, 1)
        b, t_w, t_f, r = (measure(section, key).size * scale for key in ("b", "t_w", "t_f", "r"))
        return cls(
            depth,
            within(depth / 4, b, depth * 1.15),
            within(2, t_w, depth / 8),
            within(2.6, t_f, depth / 6),
            within(0, r, depth / 12),
        )

    def outline(self, centre: Point) -> list[Point]:
        tip = complex(self.b / 2, self.h / 2)
        root = complex(self.t_w / 2, self.h / 2 - self.t_f)
        quarter = [*fillet(root, self.r, -1j, 1), tip - self.t_f * 1j, tip]
        half = [*(point.conjugate() for point in reversed(quarter)), *quarter]
        return [centre + point * side for side in (1, -1) for point in half]


def fillet(corner: Point, radius: float, start: Point, end: Point) -> list[Point]:
    """The arc that rounds a right angle, whose arms leave `corner` towards `start` and `end`."""
    centre = corner + (start + end) * radius
    turn = math.copysign(math.pi / 2, cmath.phase(start / end))
    return [centre - end * radius * cmath.rect(1, turn * step / 6) for step in range(7)]
