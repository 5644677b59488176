"""The guard against farming follow-through with numbers that no working gave."""

from collections import Counter
from collections.abc import Sequence

from checks.formulas.compile import UNDEFINED
from checks.formulas.tree import Apply, Formula, Name, Number, branches
from checks.nodes import Node
from checks.solution import Solution
from marking.marker.matching import EDGE

#: Two steps may well have the same answer, so fewer repeats than this are never a pattern.
_FEWEST_REPEATS = 3
_BELIEVABLE = 10 * (1 + EDGE)


def filler(wrong_numbers: Sequence[float], answered: int) -> float | None:
    """The one wrong number that fills most of the answered boxes, if there is one."""
    if len(wrong_numbers) < _FEWEST_REPEATS or len(set(wrong_numbers)) == len(wrong_numbers):
        return None
    number, repeats = Counter(wrong_numbers).most_common(1)[0]
    return number if repeats >= _FEWEST_REPEATS and 2 * repeats > answered else None


def is_believable(
    solution: Solution, step: Node, typed: float, expected: Sequence[float], diagnosed: bool
) -> bool:
    """Whether a wrong value may be carried into later steps."""
    if typed == 0:
        return any(isinstance(b, Number) and b.number == 0 for b in _branches(solution, step))
    if diagnosed or any(v and 1 / _BELIEVABLE <= typed / v <= _BELIEVABLE for v in expected):
        return True
    if 0 not in expected:
        return False
    # Nothing is within a factor of ten of zero, so the step's other branches set the scale.
    sizes = []
    for branch in _branches(solution, step):
        try:
            sizes.append(abs(solution.graph.compiled(branch)(solution.values)))
        except UNDEFINED:
            continue
    return not any(sizes) or abs(typed) <= _BELIEVABLE * max(sizes)


def _branches(solution: Solution, step: Node) -> list[Formula]:
    """What the step may come down to: either side of an `if`, any limit, any alternative."""
    found: list[Formula] = []
    pending = [step.formula, *(alternative.formula for alternative in step.alternatives)]
    while pending:
        formula = pending.pop()
        for branch in branches(formula) if formula else ():
            if branch in found:
                continue
            found.append(branch)
            if isinstance(branch, Apply) and branch.op in ("min", "max"):
                pending += branch.args
            elif isinstance(branch, Name):
                node = solution.graph.nodes.get(branch.name)
                pending += [node.formula] if node and not node.asked else []
    return found
