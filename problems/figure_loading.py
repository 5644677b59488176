"""Checking a file's figures: every parameter is of the right sort, and none gives away a key."""

from collections.abc import Iterator, Mapping

from checks.documents import Document, Path, Spec
from checks.errors import InputError, quoted
from checks.formulas.dimensions import Other
from checks.formulas.tree import Formula, Name, names_in
from checks.graph import Graph
from checks.units import Dimension
from problems.figures.kit import LOADS, Figure, FigureSpec, Parameter
from problems.givens import Given
from problems.shown_values import check_shown, placeholders


def load_figure(
    spec: FigureSpec, index: int, document: Document, graph: Graph, givens: Mapping[str, Given]
) -> Figure:
    for key, text in (("caption", spec.caption), ("description", spec.description)):
        with document.place("figures", index, key).blamed(key):
            placeholders(graph, text)
    formulas: dict[str, Formula] = {}
    withheld = set()
    for path, parameter in _parameters(spec, ("figures", index)):
        with document.place(*path).blamed(str(path[-1])):
            formula = formulas[parameter] = _formula(parameter, graph, givens)
            try:
                check_shown(graph, names_in(formula))
            except InputError:
                if parameter.wanted not in LOADS or not isinstance(formula, Name):
                    raise
                withheld.add(parameter)
    return Figure(spec, formulas, frozenset(withheld), document.place("figures", index))


def _parameters(value: object, path: Path) -> Iterator[tuple[Path, Parameter]]:
    if isinstance(value, Parameter):
        yield path, value
    elif isinstance(value, Spec | list):
        for key, item in value if isinstance(value, Spec) else enumerate(value):
            yield from _parameters(item, (*path, key))


def _formula(parameter: Parameter, graph: Graph, givens: Mapping[str, Given]) -> Formula:
    wanted = parameter.wanted
    if isinstance(wanted, Dimension):
        formula = graph.formula(parameter, wanted)
        graph.compiled(formula)
        return formula
    formula = graph.formula(parameter, Other.SECTION)
    if not isinstance(formula, Name) or givens[formula.name].shape != wanted:
        raise InputError(
            f"{quoted(parameter)} is not a section of the shape needed here ({wanted})"
        )
    return formula
