"""A problem as loaded from its file: checked, compiled and never changed."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from checks.documents import Place
from checks.formulas.compile import Compiled
from checks.graph import Graph
from checks.nodes import Node
from problems.figures.kit import Figure
from problems.givens import Given


class Part(NamedTuple):
    #: "a", "b", … or "" for steps that stand outside any part.
    label: str
    text: str
    steps: tuple[Node, ...]

    @property
    def marks(self) -> float:
        return sum(step.marks for step in self.steps)


class Requirement(NamedTuple):
    text: str
    holds: Compiled
    #: The givens to draw and the nodes to evaluate, beyond those of the requirements before it.
    draws: tuple[Given, ...]
    needs: tuple[str, ...]
    place: Place


class DataGroup(NamedTuple):
    title: str
    names: tuple[str, ...]


class Example(NamedTuple):
    givens: Mapping[str, str]
    expect: Mapping[str, str]
    place: Place


@dataclass(frozen=True, eq=False)
class Problem:
    name: str
    title: str
    summary: str
    statement: str
    givens: Mapping[str, Given]
    graph: Graph
    parts: tuple[Part, ...]
    requirements: tuple[Requirement, ...]
    figures: tuple[Figure, ...]
    data: tuple[DataGroup, ...]
    examples: tuple[Example, ...]

    @property
    def steps(self) -> tuple[Node, ...]:
        return self.graph.steps

    @property
    def marks(self) -> float:
        """Open parts included."""
        return sum(step.marks for step in self.steps)

    @property
    def automatic_marks(self) -> float:
        return sum(step.marks for step in self.graph.marked_steps)
