"""A formula: a wide box, the symbols that may be typed in it, and a key in symbols."""

from html import escape

from checks.errors import listed
from checks.formulas.mathml import mathml, symbol_mathml
from checks.nodes import Node
from problems.kinds.base import AnswerSpace, KindDisplay
from problems.typeset.markup import Html
from problems.typeset.prose import Prose


class ExpressionDisplay(KindDisplay):
    shows_working = False

    def note(self, prose: Prose, step: Node) -> Html:
        graph = prose.variant.problem.graph
        symbols = [
            f"{symbol_mathml(symbol)}"
            + f" (type {escape(name.rpartition('.')[2])})" * (str(symbol) != name)
            for name, symbol in graph.vocabulary(step).items()
        ]
        # No step on the sheet says what these stand for.
        meanings = "".join(
            f" {symbol_mathml(node.symbol)}: {prose.line(node.ask.strip().rstrip('.'))}."
            for name in step.vocabulary
            if (node := graph.nodes.get(name)) and node.omitted and node.ask
        )
        return Html(f"Type a formula{f' in {listed(symbols)}' if symbols else ''}.{meanings}")

    def answer_space(self, step: Node) -> AnswerSpace:
        return AnswerSpace(wide_box_mm=12)

    def key(self, prose: Prose, step: Node) -> Html:
        return Html(mathml(step.formulas[0], symbols=prose.variant.problem.graph.symbol))

    def also_accepted(self, prose: Prose, step: Node) -> list[Html]:
        solution = prose.variant.solution
        return [
            Html(mathml(alternative.formula, symbols=solution.graph.symbol))
            for alternative, _ in solution.alternatives(step)
        ]
