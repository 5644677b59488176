"""Exact area integrals of outlines built from rectangles and fillets, in the y-z plane."""

import math
from dataclasses import astuple, dataclass


@dataclass(frozen=True, slots=True)
class Region:
    """An area with its first and second moments. Regions can be added and subtracted."""

    area: float
    y: float
    z: float
    yy: float
    zz: float
    yz: float

    def __add__(self, other: "Region") -> "Region":
        return Region(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    def __sub__(self, other: "Region") -> "Region":
        return Region(*(a - b for a, b in zip(astuple(self), astuple(other), strict=True)))

    def moved(self, dy: float, dz: float) -> "Region":
        return Region(
            area=self.area,
            y=self.y + dy * self.area,
            z=self.z + dz * self.area,
            yy=self.yy + 2 * dy * self.y + dy**2 * self.area,
            zz=self.zz + 2 * dz * self.z + dz**2 * self.area,
            yz=self.yz + dy * self.z + dz * self.y + dy * dz * self.area,
        )


def rectangle(width: float, height: float) -> Region:
    """Integrate over a rectangle whose lower left corner is at the origin."""
    area = width * height
    return Region(
        area=area,
        y=area * width / 2,
        z=area * height / 2,
        yy=area * width**2 / 3,
        zz=area * height**2 / 3,
        yz=area**2 / 4,
    )


def fillet(radius: float, along_y: int, along_z: int) -> Region:
    """Integrate over the area between a square corner at the origin and the arc that rounds it.

    `along_y` and `along_z` are +1 or -1: the directions in which its straight edges run.
    """
    first = (5 / 6 - math.pi / 4) * radius**3
    second = (1 - 5 * math.pi / 16) * radius**4
    return Region(
        area=(1 - math.pi / 4) * radius**2,
        y=along_y * first,
        z=along_z * first,
        yy=second,
        zz=second,
        yz=along_y * along_z * (19 / 24 - math.pi / 4) * radius**4,
    )
