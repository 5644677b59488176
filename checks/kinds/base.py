"""What the file reader, the graph and the solver ask of a kind of step."""

from abc import ABC, abstractmethod
from collections.abc import Container, Mapping
from dataclasses import replace
from typing import Generic, TypeVar

from checks.documents import Locator, Spec
from checks.formulas.dimensions import Sort
from checks.formulas.parse import parse_formula
from checks.formulas.tree import Value
from checks.nodes import Node

Keys = TypeVar("Keys", bound=Spec)


class KindRules(ABC, Generic[Keys]):
    """The rules of one kind. The methods stand in the order in which they are called."""

    #: The key in the file that makes a step one of this kind.
    file_key: str
    #: The keys that the kind adds to those of every step. `StepSpec` inherits them.
    keys: type[Keys] | None = None

    def misused_keys(self, spec: Keys) -> str:
        """Return the error if a step misuses this kind's keys, or "". Every step is checked."""
        return ""

    def read(self, node: Node, spec: Keys, at: Locator) -> Node:
        """Return the node with what this kind's keys say. By default that is one formula."""
        place = at(self.file_key)
        with place.blamed(node.id):
            return replace(node, formula=parse_formula(getattr(spec, self.file_key)), place=place)

    @abstractmethod
    def fits(self, node: Node, sort: Sort) -> bool:
        """Whether a formula that gives this sort of value can be the node's key."""

    def check(self, node: Node, sorts: Mapping[str, Sort], tables: Container[str]) -> None:
        """Raise InputError if the step cannot be asked, though its formula fits."""
        return

    def fault_in_key(self, step: Node, values: Mapping[str, Value]) -> str:
        """Say why a student could not give this variant's key, or ""."""
        return ""

    def key(self, step: Node, values: Mapping[str, Value]) -> Value | None:
        """Return the step's answer, unrounded and in its own unit, or None if it has none."""
        value = values.get(step.id)
        return value / step.unit.scale if isinstance(value, float) else value

    def is_another_answer(self, alternative: Value, key: Value) -> bool:
        """Whether an alternative with this value is a different answer from the key."""
        return alternative != key
