"""A figure for one variant, as SVG."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from checks.errors import quoted
from checks.formulas.compile import UNDEFINED
from checks.formulas.dimensions import Other
from checks.formulas.tree import Name
from problems.figures.canvas import Canvas
from problems.figures.kit import LOADS, Diagram, Figure, Measure, Parameter
from problems.typeset.markup import Html
from problems.typeset.values import NO_VALUE, named_text, number_text, rounded, unit_of
from problems.variants import Variant


def draw_figure(figure: Figure, variant: Variant, description: str) -> Html:
    canvas = Canvas()
    figure.spec.draw(canvas, partial(_measure, figure, variant))
    return Html(canvas.svg(description))


def draw_diagrams(figure: Figure, variant: Variant) -> Iterable[Diagram]:
    """Draw a figure's diagrams for the solution. They show keys."""
    revealed = replace(figure, withheld=frozenset())
    return figure.spec.solution_diagrams(partial(_measure, revealed, variant))


def flaws(figure: Figure, variant: Variant) -> Iterator[str]:
    """Describe each parameter that has no value, or a size that cannot be drawn."""
    for parameter in figure.formulas:
        if parameter in figure.withheld:
            continue
        assert isinstance(parameter, Parameter)
        measure = _measure(figure, variant, parameter)
        if not measure.known:
            yield f"{quoted(parameter)} has no value"
        elif measure.size < 0 and parameter.wanted not in LOADS:
            yield f"{quoted(parameter)} is negative"


def _measure(figure: Figure, variant: Variant, parameter: str, of: str = "") -> Measure:
    graph, values = variant.problem.graph, variant.solution.values
    formula = figure.formulas[parameter]
    if isinstance(formula, Name):
        name = f"{formula.name}.{of}" if of else formula.name
        if graph.sorts[name] is Other.SECTION:
            return Measure(0, None, named_text(variant, name))
        if parameter in figure.withheld:
            return Measure(0, graph.symbol(name), "", known=False)
        text = named_text(variant, name)
        return Measure(float(values.get(name, 0)), graph.symbol(name), text, name in values)
    try:
        size = float(graph.compiled(formula)(values))
    except UNDEFINED:
        size = math.nan
    if not math.isfinite(size):
        return Measure(0, None, NO_VALUE, known=False)
    return Measure(size, None, number_text(rounded(size, unit_of(graph, formula))))
