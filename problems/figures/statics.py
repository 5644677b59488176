"""Shear forces and bending moments along a statically determinate beam.

Loads act downwards. Shear is the force upwards on all that lies to the left, and sagging is
positive.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple


class Stretch(NamedTuple):
    """The beam between two points, with the shear and the moment just after the first."""

    start: float
    length: float
    uniform: float
    shear: float
    moment: float

    def shear_at(self, along: float) -> float:
        return self.shear - self.uniform * along

    def moment_at(self, along: float) -> float:
        return self.moment + self.shear * along - self.uniform * along**2 / 2

    @property
    def turn(self) -> float | None:
        """The distance along the stretch at which the shear is zero, or None if not inside it."""
        along = self.shear / self.uniform if self.uniform else 0
        return along if 1e-6 * self.length < along < (1 - 1e-6) * self.length else None


def stretches(
    lengths: Sequence[float],
    uniforms: Sequence[float],
    loads: Sequence[float],
    supports: Sequence[int],
) -> list[Stretch]:
    """Solve a beam for the shear and the moment between each pair of points.

    `loads` has one for each point. `supports` are two simple ones, or one that is fixed.
    """
    xs = [0, *accumulate(lengths)]
    forces = list(zip(loads, xs, strict=True))
    forces += [(w * n, x + n / 2) for w, n, x in zip(uniforms, lengths, xs, strict=False)]
    first, last = supports[0], supports[-1]
    total = sum(force for force, _ in forces)
    about_first = sum(force * (x - xs[first]) for force, x in forces)
    far = about_first / (xs[last] - xs[first]) if last != first else 0
    result = []
    shear = moment = 0.0
    for index, (length, uniform) in enumerate(zip(lengths, uniforms, strict=True)):
        shear += (total - far) * (index == first) + far * (index == last) - loads[index]
        if index == first == last:
            moment -= about_first
        result.append(stretch := Stretch(xs[index], length, uniform, shear, moment))
        shear, moment = stretch.shear_at(length), stretch.moment_at(length)
    return result
