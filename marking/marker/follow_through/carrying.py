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
    """Of a value, and so of whatever is worked out from it: the worst among its sources."""

    SOUND = 0
    ALTERNATIVE = 1
    WRONG = 2


SOUND, ALTERNATIVE, WRONG = Standing


class Carried(NamedTuple):
    value: Any
    standing: Standing
    #: The wrong answer that this is, whose calculator may have held other digits.
    typed: TypedNumber | None = None


#: One carried value for each of a route's sources.
Mix = Sequence[Carried]


class WorkedValue(NamedTuple):
    """What a step gives from one mix."""

    value: Any
    standing: Standing
    mix: Mix
    by_alternative: bool = False


def with_results(
    carried: list[Carried], results: Iterable[WorkedValue], closeness: float
) -> list[Carried]:
    """Add each result, unless one as close as this share of it is there with as good a standing."""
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
    """The mixes of a student who treats every earlier answer in the same way."""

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
    if math.prod(map(len, options)) <= MAX_MIXES:
        return product(*options)
    # Too many to try. Students are mostly consistent, so try that, then ever more exceptions.
    consistent = consistent_mixes(options)
    wrong_first = sorted(range(len(options)), key=lambda index: -consistent.typed[index].standing)
    exceptions = [(index, other) for index in wrong_first for other in options[index][1:]]
    varied = (
        [changed.get(index, usual) for index, usual in enumerate(consistent.usual)]
        for count in (1, 2, 3)
        for changed in map(dict, combinations(exceptions, count))
    )
    return islice(chain(consistent, varied), MAX_MIXES)
