"""Checks whether a step of one variant can be marked fairly for a student who rounds honestly."""

from functools import lru_cache

from checks.formulas.compile import UNDEFINED, Compiled
from checks.formulas.tree import Apply, Formula, Name, Number, names_in, transform, walk
from checks.graph import Graph
from checks.nodes import DEFAULT_TOLERANCE, Node
from checks.solution import Solution
from checks.units import Dimension

_FIGURES = Number(3)
#: Rounding is unfair only if it moves an answer by this many tolerances, since the marker allows
#: for the rounding that it can see.
_TOLERANCES = 5
_NEAR = 0.01


def is_upset_by_rounding(solution: Solution, step: Node) -> bool:
    key, tolerance = float(solution.values[step.id]), step.tolerance or DEFAULT_TOLERANCE
    # A tolerance tighter than the default asks for more figures, and the step can say so.
    allowed = max(tolerance.relative, DEFAULT_TOLERANCE.relative) * abs(key) + tolerance.absolute
    try:
        rounded: float = _worked_roughly(solution.graph, step)(solution.values)
    except UNDEFINED:
        return True
    return abs(rounded - key) > _TOLERANCES * allowed


@lru_cache(maxsize=1024)
def _worked_roughly(graph: Graph, step: Node) -> Compiled:
    """Compile the step's formula with each earlier result and each term of a sum rounded."""
    figures = Number(step.figures) if step.figures and step.figures > 3 else _FIGURES

    def rounded(term: Formula) -> Formula:
        match term:
            case Name(name) if name in graph.nodes and isinstance(graph.sorts[name], Dimension):
                return Apply("figures", (term, figures))
            case Apply("+" | "-" as op, args):
                terms = (
                    Apply("figures", (a, figures)) if isinstance(a, Apply) else a for a in args
                )
                return Apply(op, tuple(terms))
        return term

    return graph.compiled(transform(step.formulas[0], rounded))


def is_true_zero(solution: Solution, step: Node) -> bool:
    """Whether the zero is written in the formula, as for m₂, rather than left by a subtraction."""
    graph, values = solution.graph, solution.values
    pending = [step.formulas[0]]
    while pending:
        match pending.pop():
            case Number(0):
                return True
            case Apply("if", (condition, then, otherwise)):
                pending.append(then if graph.compiled(condition)(values) else otherwise)
            case Apply("min" | "max", args):
                pending += [arg for arg in args if isinstance(arg, Number)]
            case Name(name) if name in graph.nodes:
                pending.append(graph.nodes[name].formulas[0])
    return False


def is_near_limit(solution: Solution, verdict: Node) -> bool:
    for left, right in _comparisons(solution.graph, verdict):
        try:
            a, b = left(solution.values), right(solution.values)
        except UNDEFINED:
            continue
        if abs(a - b) < _NEAR * max(abs(a), abs(b)):
            return True
    return False


@lru_cache(maxsize=1024)
def _comparisons(graph: Graph, verdict: Node) -> list[tuple[Compiled, Compiled]]:
    """Compile both sides of each comparison in a verdict that reads a computed value.

    A comparison between givens leaves nothing to round.
    """
    return [
        (graph.compiled(term.args[0]), graph.compiled(term.args[1]))
        for term in walk(verdict.formulas[0])
        if isinstance(term, Apply)
        and term.op in ("<", "<=", ">", ">=")
        and not graph.nodes.keys().isdisjoint(names_in(term))
    ]
