"""Labels for steps that suit the whole class: they have symbols in place of a student's numbers."""

from typing import NamedTuple

from checks.formulas.mathml import symbol_mathml
from checks.nodes import Node
from problems.problem import Problem
from problems.typeset.markup import Html
from problems.typeset.prose import Prose, symbol_in
from problems.variants import make_variant


class Label(NamedTuple):
    step: Node
    #: As on the question page.
    number: int
    ask: Html
    symbol: Html


class _InSymbols(Prose):
    def filled(self, name: str) -> str:
        return str(symbol_in(self.variant.problem.graph, name))


def labels(problem: Problem) -> dict[str, Label]:
    prose = _InSymbols(make_variant(problem))
    return {
        step.id: Label(
            step,
            number,
            prose.line(step.ask.strip() or ("" if step.kind.is_typed else step.id)),
            Html(symbol_mathml(step.symbol) if step.kind.is_typed else ""),
        )
        for number, step in enumerate(problem.steps, start=1)
    }
