"""How a simulated student writes down the answer to each kind of step."""

import math
from collections.abc import Callable, Collection, Sequence
from random import Random
from typing import Any, NamedTuple

from checks.nodes import Kind, Node

#: No simulated slip moves a number by less than this share of it.
SMALLEST_SLIP = 0.12


class Habits(NamedTuple):
    """How one student writes, throughout one script."""

    rng: Random
    #: Each number is written to one of these counts of significant figures.
    figures: Sequence[int]
    #: The chance that they go on with a number as written, and not with the calculator's.
    carries_rounded: float
    #: The steps at which they mistype a right number.
    mistype: Collection[str]


class WrittenAnswer(NamedTuple):
    text: str
    #: The value that the student goes on with, in the engine's units.
    carried: Any
    #: Whether the text shows a slip made in this step.
    slipped: bool = False


def written(number: float, figures: int) -> str:
    """Writes a number as a person does: 1930, 0.300, never 1.93e+03."""
    rounded = float(f"{number:.{figures}g}")
    decimals = figures - 1 - math.floor(math.log10(abs(rounded))) if rounded else 0
    return f"{rounded:.{max(decimals, 0)}f}"


def mistyped(text: str, rng: Random) -> str:
    """Changes one digit or exchanges two, so that the number is 12% out or more."""
    places = [index for index, character in enumerate(text) if character.isdigit()]
    for _ in range(100):
        digits = list(text)
        one, other = rng.choice(places), rng.choice(places)
        if rng.random() < 0.5:
            digits[one], digits[other] = digits[other], digits[one]
        else:
            digits[one] = rng.choice("123456789")
        if abs(float(result := "".join(digits)) - float(text)) >= SMALLEST_SLIP * abs(float(text)):
            return result
    return text


def _number(step: Node, value: float, right: float, habits: Habits) -> WrittenAnswer:
    rng, scale = habits.rng, step.unit.scale
    text = meant = written(value / scale, rng.choice(habits.figures))
    carried = float(meant) * scale if rng.random() < habits.carries_rounded else value
    if step.id in habits.mistype and value and value == right:
        text = mistyped(meant, rng)
    return WrittenAnswer(text, carried, slipped=value != right or text != meant)


def _verdict(step: Node, value: bool, right: bool, habits: Habits) -> WrittenAnswer:
    return WrittenAnswer("yes" if value else "no", value)


def _bare_value(step: Node, value: float | str, right: Any, habits: Habits) -> WrittenAnswer:
    return WrittenAnswer(value if isinstance(value, str) else f"{value:g}", value)


#: Each is given the step, the value that the student got, and what they should have got.
WRITERS: dict[Kind, Callable[[Node, Any, Any, Habits], WrittenAnswer]] = {
    Kind.NUMBER: _number,
    Kind.VERDICT: _verdict,
    Kind.CHOICE: _bare_value,
    # Simulated students do no algebra, so they give a formula's value and lose its mark.
    Kind.EXPRESSION: _bare_value,
}
