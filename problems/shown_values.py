"""Checks that a question shows no key, and shows every number that its steps need."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from checks.errors import InputError
from checks.formulas.dimensions import Other, unknown_name
from checks.formulas.parse import NAME
from checks.formulas.tree import names_in
from checks.graph import Graph

PLACEHOLDER = re.compile(rf"\{{({NAME}(?:\.{NAME})?)\}}")


class DataGroup(NamedTuple):
    title: str
    names: tuple[str, ...]


def check_known(graph: Graph, names: Iterable[str]) -> None:
    for name in names:
        if name not in graph.sorts:
            raise unknown_name(name, graph.sorts)


def check_shown(graph: Graph, names: Iterable[str]) -> None:
    """Refuse to show a name that is unknown, is a step, or is worked out from one."""
    for name in names:
        check_known(graph, [name])
        behind = graph.behind([name])
        for step in graph.all_steps:
            if step.id in behind:
                raise InputError(f"showing `{name}` would give away the answer to `{step.id}`")


def placeholders(graph: Graph, text: str) -> list[str]:
    """List the names in a text's placeholders, such as `{b}`, and check that each may be shown."""
    names: list[str] = PLACEHOLDER.findall(text)
    check_shown(graph, names)
    return names


def with_missing_data(
    graph: Graph, groups: Sequence[DataGroup], in_text: Iterable[str]
) -> tuple[DataGroup, ...]:
    """Add the givens and section properties that a step needs and nothing shows."""
    shown = {*in_text, *(name for group in groups for name in group.names)}
    # A word that is put into prose, as `method` is by `method_name`, has been shown.
    words = {name for name, sort in graph.sorts.items() if sort is Other.TEXT}
    shown |= graph.behind(shown & words) & words
    needed: set[str] = set()
    pending = [step.id for step in graph.steps]
    while pending:
        name = pending.pop()
        if name not in needed and name not in shown:
            needed.add(name)
            if name in graph.nodes and (formula := graph.nodes[name].formula) is not None:
                pending.extend(names_in(formula))
    missing = tuple(name for name in graph.inputs if name in needed)
    if not missing:
        return tuple(groups)
    return *groups, DataGroup("Other data" if groups else "Data", missing)
