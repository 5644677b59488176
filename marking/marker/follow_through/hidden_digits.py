"""Follow-through for a student who typed a wrong answer rounded, but carried more digits."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any

from checks.formulas.tree import Value
from checks.nodes import Node
from marking.marker.follow_through.carrying import WRONG, Carried, Mix, WorkedValue
from marking.marker.follow_through.working import Working
from marking.marker.tolerance import TypedNumber

MAX_SEARCHES = 8
_BISECTIONS = 24


def from_hidden_digits(
    working: Working, step: Node, results: Sequence[WorkedValue], answer: TypedNumber
) -> WorkedValue | None:
    """Looks for unrounded values of the earlier wrong answers that give this number."""
    for result in _worth_searching(working, results):
        evaluate = partial(working.evaluate, working.route(step))
        if (value := _steered(evaluate, result, answer)) is not None:
            return result._replace(value=value)
    return None


def value_from_hidden_digits(
    working: Working, step: Node, results: Sequence[WorkedValue], value: Value
) -> WorkedValue | None:
    """Looks for an unrounded value of one earlier wrong answer that gives exactly this value."""
    for result in _worth_searching(working, results):
        if any(working.evaluate(working.route(step), mix) == value for mix in _ends(result.mix)):
            return result._replace(value=value)
    return None


def _worth_searching(working: Working, results: Sequence[WorkedValue]) -> Iterable[WorkedValue]:
    """Gives the first few results that were worked from a wrong number as it was typed."""
    if not working.wrong:
        return ()
    from_typed = (
        result
        for result in results
        if result.standing is WRONG
        and not result.by_alternative
        and any(carried.typed for carried in result.mix)
    )
    return islice(from_typed, MAX_SEARCHES)


def _steered(
    evaluate: Callable[[Mix], Any], start: WorkedValue, answer: TypedNumber
) -> float | None:
    """Moves each wrong source within its rounding, in turn, until the result matches the answer.

    Once the result has passed the answer, it bisects. So it returns only a value that the formula
    really gives, and an answer in the jump between two branches earns nothing.
    """
    mix = list(start.mix)
    here: float = start.value
    rising = here < answer.value
    for index, source in enumerate(start.mix):
        best = source
        for end in source.typed.stands_for if source.typed else ():
            near, far, trying = source.value, end, end
            for attempt in range(_BISECTIONS):
                mix[index] = Carried(trying, WRONG)
                value: float | None = evaluate(mix)
                if value is not None and answer.matches(value):
                    return value
                if value is None or (value < answer.value) != rising:
                    far = trying
                elif attempt:
                    near = trying
                else:
                    if (value > here) == rising:
                        best, here = mix[index], value
                    break
                trying = (near + far) / 2
        mix[index] = best
    return None


def _ends(mix: Mix) -> Iterator[Mix]:
    """Yields copies of the mix, each with one source at its lowest or highest unrounded value."""
    for index, source in enumerate(mix):
        for end in source.typed.stands_for if source.typed else ():
            yield [*mix[:index], Carried(end, WRONG), *mix[index + 1 :]]
