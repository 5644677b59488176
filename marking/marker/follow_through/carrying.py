"""The values that a student may have taken forward from a step, and the ways to mix them."""

import math
from collections.abc import Iterable, Sequence
from enum import IntEnum
from itertools import chain, combinations, islice, product
from typing import Any, NamedTuple

from marking.marker.tolerance import TypedNumber

#: The search is bounded by these, so that the time to mark grows only with the number of steps.
MAX_MIXES = 96
MAX_CARRIED = 5


class Standing(IntEnum):
    """How right a value is. A result is only as right as the worst value that it came from."""

    SOUND = 0
    ALTERNATIVE = 1
    WRONG = 2


SOUND, ALTERNATIVE, WRONG = Standing


class Carried(NamedTuple):
    """One value that a student may have taken forward from a step."""

    value: Any
    standing: Standing
    #: Set if this is a wrong answer as typed, since the student may have carried more digits.
    typed: TypedNumber | None = None


#: One carried value for each of a route's sources.
Mix = Sequence[Carried]


class WorkedValue(NamedTuple):
    """A step's result, when it is worked from one carried value for each earlier step."""

    value: Any
    standing: Standing
    mix: Mix
    by_alternative: bool = False


def with_results(
    carried: list[Carried], results: Iterable[WorkedValue], closeness: float
) -> list[Carried]:
    """Adds the results to `carried`, up to its limit, and returns it.

    A result is skipped if a value there is at least as right, and differs from it by no more than
    the share `closeness`.
    """
    for result in results:
        value, standing = result.value, result.standing
        near = closeness * abs(value) if value.__class__ is float else 0
        for other in carried:
            if other.standing <= standing and (
                other.value == value or (near and abs(other.value - value) <= near)
            ):
                break
        else:
            if len(carried) < MAX_CARRIED:
                carried.append(Carried(value, standing))
    return carried


class ConsistentMixes(NamedTuple):
    """The values carried by a student who rounds every earlier answer by the same rule."""

    typed: Mix
    #: The wrong answers as typed and the rest unrounded, which is the most common.
    usual: Mix
    unrounded: Mix


def consistent_mixes(options: Sequence[list[Carried]]) -> ConsistentMixes:
    typed = [each[0] for each in options]
    unrounded = [each[len(each) > 1] for each in options]
    pairs = zip(typed, unrounded, strict=True)
    return ConsistentMixes(typed, [a if a.standing is WRONG else b for a, b in pairs], unrounded)


def mixes(options: Sequence[list[Carried]]) -> Iterable[Mix]:
    """Gives the ways to pick one carried value for each source, up to `MAX_MIXES`."""
    if math.prod(map(len, options)) <= MAX_MIXES:
        return product(*options)
    # Too many to try. Students are mostly consistent, so try that, then 1 to 3 exceptions.
    consistent = consistent_mixes(options)
    wrong_first = sorted(range(len(options)), key=lambda index: -consistent.typed[index].standing)
    exceptions = [(index, other) for index in wrong_first for other in options[index][1:]]
    varied = (
        [changed.get(index, usual) for index, usual in enumerate(consistent.usual)]
        for count in (1, 2, 3)
        for changed in map(dict, combinations(exceptions, count))
    )
    return islice(chain(consistent, varied), MAX_MIXES)
