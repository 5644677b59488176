"""Solving a graph for one set of givens."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from checks.errors import InputError
from checks.formulas.compile import UNDEFINED
from checks.formulas.tree import Value
from checks.graph import Graph
from checks.kinds import KINDS
from checks.nodes import Alternative, Node


class NoValue(InputError):
    """A step cannot be worked out. `name` is the value or step that failed first."""

    def __init__(self, name: str, cause: str) -> None:
        super().__init__(f"`{name}` has no value for these givens: {cause}")
        self.name = name


@dataclass(frozen=True, eq=False)
class Solution:
    graph: Graph
    #: Every input, value and step, in the engine's units. A value with no result is left out.
    values: Mapping[str, Value]
    #: Names whose value was set by hand, in place of their formula.
    pinned: frozenset[str] = frozenset()

    def key(self, step: Node) -> Value | None:
        """The step's answer, unrounded and in its own unit. An open part has none."""
        return KINDS[step.kind].key(step, self.values)

    def alternatives(self, step: Node) -> list[tuple[Alternative, Value]]:
        """The other answers that this variant accepts, in the engine's units."""
        if step.id in self.pinned:
            return []
        accepted = accepted_alternatives(self.graph, step, self.values)
        is_another = KINDS[step.kind].is_another_answer
        return [pair for pair in accepted if is_another(pair[1], self.values[step.id])]


def accepted_alternatives(
    graph: Graph, step: Node, values: Mapping[str, Value]
) -> list[tuple[Alternative, Value]]:
    accepted = []
    for alternative in step.alternatives:
        try:
            if graph.compiled(alternative.when)(values):
                accepted.append((alternative, graph.compiled(alternative.formula)(values)))
        except UNDEFINED:
            continue
    return accepted


def evaluate(graph: Graph, names: Iterable[str], values: dict[str, Value]) -> dict[str, NoValue]:
    """Evaluate these nodes into `values`, in order, and return the error of each that fails.

    A failure is no fault in itself: a value may serve only a branch that these givens do not take.
    """
    faults: dict[str, NoValue] = {}
    for name in names:
        try:
            value = graph.functions[name](values)
            if isinstance(value, float) and not math.isfinite(value):
                raise OverflowError
            values[name] = value
        except UNDEFINED as error:
            values.pop(name, None)
            faults[name] = _explained(name, error, faults)
    return faults


def solve(
    graph: Graph, known: Mapping[str, Value], pins: Mapping[str, Value] | None = None
) -> Solution:
    """Evaluate the whole graph, and raise NoValue if a step has no key.

    `known` holds every input, and any node already evaluated. `pins` are values set by hand, which
    are used in place of the ones that would be computed.
    """
    values = {**known, **(pins or {})}
    faults = evaluate(graph, [name for name in graph.nodes if name not in values], values)
    for step in graph.all_steps:
        if step.id in faults:
            raise faults[step.id]
        if fault := KINDS[step.kind].fault_in_key(step, values):
            raise NoValue(step.id, fault)
    return Solution(graph, values, frozenset(pins or ()))


def _explained(name: str, error: Exception, faults: Mapping[str, NoValue]) -> NoValue:
    match error:
        case KeyError(args=(missing,)):
            return faults.get(missing) or NoValue(name, f"`{missing}` has none")
        case InputError():
            cause = str(error)
        case ZeroDivisionError():
            cause = "it divides by zero"
        case ArithmeticError():
            cause = "it is too large"
        case _:
            cause = "it takes a root, logarithm or angle of a number that has none"
    return NoValue(name, cause)
