"""Values set by hand, as `--set L=3.2 m` does: a given fixed, or any other name pinned."""

from collections.abc import Mapping

from checks.errors import InputError, listed, quoted
from checks.formulas.dimensions import Other, unknown_name
from checks.formulas.tree import Value
from checks.graph import Graph
from checks.units import LENGTH, Dimension, parse_quantity
from problems.givens import Given, quantity_like, section_like

_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}


def read_setting(
    graph: Graph, givens: Mapping[str, Given], name: str, text: str
) -> tuple[str, dict[str, Value]]:
    """Read a value set by hand, as its standard spelling and the values it gives the graph."""
    if name not in graph.sorts:
        if any(step.id == name for step in graph.steps):
            raise InputError(f"`{name}` is an open part, so it has no value")
        raise unknown_name(name, graph.sorts)
    given, sort, text = givens.get(name), graph.sorts[name], text.strip()
    try:
        if given and given.shape:
            designation = section_like(text, given.shape).designation
            return designation, given.values(designation)
        if isinstance(sort, Dimension):
            quantity = quantity_like(text, graph.unit(name))
            _check_sense(name, quantity.value, sort, given)
            return str(quantity), {name: quantity.value}
        if sort is Other.TRUTH:
            truth = _TRUTHS[_one_of(text, list(_TRUTHS))]
            return str(truth).lower(), {name: truth}
        drawn = [*given.choices, given.default] if given else []
        word = _one_of(text, list(dict.fromkeys([*drawn, *graph.words(name)])))
        return word, {name: word}
    except InputError as error:
        raise InputError(f"cannot set `{name}`: {error}") from None


def _check_sense(name: str, value: float, dimension: Dimension, given: Given | None) -> None:
    """Refuse a negative size or a fractional count, from which formulas would still give a key."""
    if given and given.count and (value < 1 or not value.is_integer()):
        raise InputError("it must be a whole number, 1 or more")
    if value < 0 and (
        "." in name
        or (
            given
            and dimension == LENGTH
            and min(parse_quantity(c).value for c in given.choices) > 0
        )
    ):
        raise InputError("it cannot be negative")


def _one_of(text: str, words: list[str]) -> str:
    if text in words or not words:
        return text
    for word in words:
        if "".join(word.lower().split()) == "".join(text.lower().split()):
            return word
    raise InputError(f"{quoted(text)} is not known here; use {listed(map(quoted, words), 'or')}")
