"""Simulated students. They work a problem's formulas for themselves, and never ask the marker."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from random import Random
from typing import Any

from checks.formulas.compile import UNDEFINED, compile_formula
from checks.formulas.parse import parse_formula
from checks.nodes import Kind, Node
from checks.sections import find_section, sections_in
from problems.variants import Variant

SMALLEST_SLIP = 0.12

#: What a student gets for a step, from its right value and the values that they have so far.
Slip = Callable[[float, dict[str, Any]], Any]


@dataclass
class SimulatedScript:
    answers: dict[str, str] = field(default_factory=dict)
    #: What the student carried forward, in N and mm.
    values: dict[str, Any] = field(default_factory=dict)
    #: The steps where the student wrote something wrong of their own.
    slipped: set[str] = field(default_factory=set)


def written(number: float, figures: int) -> str:
    """As a person writes it: 1930, 0.300, never 1.93e+03."""
    rounded = float(f"{number:.{figures}g}")
    decimals = figures - 1 - math.floor(math.log10(abs(rounded))) if rounded else 0
    return f"{rounded:.{max(decimals, 0)}f}"


def numeric_steps(variant: Variant) -> list[Node]:
    return [step for step in variant.problem.steps if step.kind is Kind.NUMBER]


def random_slip(rng: Random) -> Slip:
    """A slip of 12% to a factor of three, up or down."""
    if rng.random() < 0.5:
        factor = math.exp(rng.uniform(math.log(1 + SMALLEST_SLIP), math.log(3)))
    else:
        factor = math.exp(rng.uniform(math.log(1 / 3), math.log(1 - SMALLEST_SLIP)))
    return lambda value, values: value * factor


@cache
def worked_as(formula: str) -> Slip:
    compiled = compile_formula(parse_formula(formula))
    return lambda _, values: compiled(values)


def next_row(variant: Variant, rng: Random) -> dict[str, Any]:
    """The properties of the section above or below one of the given ones."""
    given = rng.choice([given for given in variant.problem.givens.values() if given.shape])
    section = find_section(variant.givens[given.name])
    table = sections_in(section.family)
    row = table.index(section)
    other = table[rng.choice([n for n in (row - 1, row + 1) if 0 <= n < len(table)])]
    return given.values(other.designation)


def mistyped(text: str, rng: Random) -> str:
    """One digit wrong, or two exchanged, so that the number is 12% out or more."""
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


def work(
    variant: Variant,
    rng: Random,
    slips: Mapping[str, Slip] | None = None,
    mistype: Collection[str] = (),
    blank: float = 0.0,
    figures: Sequence[int] | None = None,
    misread: Mapping[str, Any] | None = None,
) -> SimulatedScript:
    """One student's script. What is `misread` takes the place of those givens throughout."""
    graph = variant.problem.graph
    figures = figures or (rng.choice((3, 4)),)
    # Always the rounded value, always the calculator's, or whichever is to hand.
    carries_rounded = rng.choice((0, 0.5, 1))
    script = SimulatedScript(values={name: variant.solution.values[name] for name in graph.inputs})
    script.values |= misread or {}
    for name, node in graph.nodes.items():
        try:
            value = right = graph.functions[name](script.values)
            if slips and name in slips:
                value = slips[name](right, script.values)
        except UNDEFINED:
            continue  # Stuck, say on the root of a negative: this and what follows stay blank.
        script.values[name] = value
        if not node.asked:
            continue
        if node.kind is Kind.NUMBER:
            text = true_text = written(value / node.unit.scale, rng.choice(figures))
            if rng.random() < carries_rounded:
                script.values[name] = float(text) * node.unit.scale
            if name in mistype and value and value == right:
                text = mistyped(text, rng)
            if value != right or text != true_text:
                script.slipped.add(name)
        elif node.kind is Kind.VERDICT:
            text = "yes" if value else "no"
        else:
            text = value if isinstance(value, str) else f"{value:g}"
        # A slip in a step left blank cannot be seen, so no examiner could follow it through.
        if name in script.slipped or rng.random() >= blank:
            script.answers[name] = text
    return script
