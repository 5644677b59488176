"""A formula: the student types it in symbols."""

from collections.abc import Container, Mapping
from dataclasses import replace

from pydantic import Field

from checks.documents import Locator, Scalar, Spec
from checks.errors import InputError
from checks.formulas.dimensions import Sort
from checks.formulas.functions import UNTYPABLE
from checks.formulas.printing import plain_text
from checks.formulas.tree import Apply, Formula, Name, Number, Value, transform, walk
from checks.kinds.base import KindRules
from checks.nodes import Node
from checks.units import Dimension


class ExpressionKeys(Spec):
    expression: Scalar | None = Field(default=None, description="The student types a formula")
    using: list[Scalar] = Field(default=[], max_length=50)


class ExpressionRules(KindRules[ExpressionKeys]):
    file_key = "expression"
    keys = ExpressionKeys

    def misused_keys(self, spec: ExpressionKeys) -> str:
        return "`using` goes with `expression`" if spec.using and spec.expression is None else ""

    def read(self, node: Node, spec: ExpressionKeys, at: Locator) -> Node:
        return replace(super().read(node, spec, at), using=tuple(map(Name, spec.using)))

    def fits(self, node: Node, sort: Sort) -> bool:
        return isinstance(sort, Dimension)

    def check(self, node: Node, sorts: Mapping[str, Sort], tables: Container[str]) -> None:
        for name in node.vocabulary:
            if not isinstance(sorts[name], Dimension):
                raise InputError(f"`{name}` is {sorts[name]}, so a formula cannot use it")
        for term in walk(node.formulas[0]):
            if isinstance(term, Apply) and (term.op in tables or term.op in UNTYPABLE):
                raise InputError(f"a student cannot type `{term.op}`; move it to `values`")

    def key(self, step: Node, values: Mapping[str, Value]) -> str:
        return plain_text(transform(step.formulas[0], _without_unit))

    def is_another_answer(self, alternative: Value, key: Value) -> bool:
        # Another formula may happen to give the same number.
        return True


def _without_unit(term: Formula) -> Formula:
    """Drop a constant's unit, since a student types constants in N and mm."""
    return Number(term.value) if isinstance(term, Number) else term
