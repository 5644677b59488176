"""A variant's values as plain text for a page: 3.2 m, 210 000 N/mm², UB 610×178×82."""

import re

from checks.formulas.dimensions import Other
from checks.formulas.mathml import numeral, unit_suffix
from checks.formulas.tree import Formula, Name, Number, Value, walk
from checks.graph import Graph
from checks.units import ONE, Dimension, Unit, format_number, parse_quantity, usual_unit
from problems.variants import Variant

NO_VALUE = "—"


def rounded(value: float, unit: Unit) -> Number:
    """Convert a value from the engine's units to `unit`, to four figures."""
    return Number(float(format_number(value / unit.scale)), unit)


def number_text(number: Number) -> str:
    return numeral(f"{number.number:.12g}") + unit_suffix(number.unit)


def value_text(value: Value, unit: Unit) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    return value if isinstance(value, str) else number_text(rounded(value, unit))


def name_in_words(name: str) -> str:
    """Turn `web_ok` into "Web ok", for something whose author gave it no wording."""
    return name[:1].upper() + name[1:].replace("_", " ")


def named_number(variant: Variant, name: str) -> Number | None:
    """Return a name's number for display: a given exactly, and a computed value to four figures."""
    graph, value = variant.problem.graph, variant.solution.values.get(name)
    if not isinstance(value, float):
        return None
    if written := variant.givens.get(name) or variant.pins.get(name):
        quantity = parse_quantity(written)
        return Number(quantity.number, quantity.unit)
    unit = graph.unit(name)
    return Number(value / unit.scale, unit) if name in graph.inputs else rounded(value, unit)


def named_text(variant: Variant, name: str) -> str:
    graph, value = variant.problem.graph, variant.solution.values.get(name)
    if number := named_number(variant, name):
        return number_text(number)
    if graph.sorts[name] is Other.SECTION:
        return re.sub(r"(?<=\d)x(?=\d)", "×", str(value)).replace(" ", "\xa0")
    return NO_VALUE if value is None else value_text(value, graph.unit(name))


def unit_of(graph: Graph, formula: Formula) -> Unit:
    """Choose the unit to show a formula's result in, such as `L`'s unit for `L/2`.

    It is the unit of the first term that has the same dimension as the result.
    """
    sort = graph.sort_of(formula)
    if not isinstance(sort, Dimension):
        return ONE
    for term in walk(formula):
        if isinstance(term, Name | Number):
            unit = graph.unit(term.name) if isinstance(term, Name) else term.unit
            if unit.dimension == sort:
                return unit
    return usual_unit(sort)
