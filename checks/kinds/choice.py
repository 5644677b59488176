"""A choice: the student picks one of the options, which are words or plain numbers."""

import re
from collections.abc import Mapping
from dataclasses import replace

from checks.documents import Locator, Scalar, Spec
from checks.errors import quoted
from checks.formulas.dimensions import Other, Sort
from checks.formulas.tree import Value
from checks.kinds.base import KindRules
from checks.nodes import Node
from checks.units import NUMBER

_NUMERAL = re.compile(r"-?\d+(\.\d+)?")


class ChoiceKeys(Spec):
    choice: Scalar | None = None
    options: list[Scalar] = []


class ChoiceRules(KindRules[ChoiceKeys]):
    file_key = "choice"
    keys = ChoiceKeys

    def misused_keys(self, spec: ChoiceKeys) -> str:
        if (spec.choice is not None) != (len(set(spec.options)) > 1):
            return "`choice` goes with two or more `options`"
        return ""

    def read(self, node: Node, spec: ChoiceKeys, at: Locator) -> Node:
        return replace(super().read(node, spec, at), options=tuple(dict.fromkeys(spec.options)))

    def fits(self, node: Node, sort: Sort) -> bool:
        return sort is Other.TEXT or (sort == NUMBER and all(map(_NUMERAL.fullmatch, node.options)))

    def fault_in_key(self, step: Node, values: Mapping[str, Value]) -> str:
        key = values[step.id]
        if key in (map(float, step.options) if isinstance(key, float) else step.options):
            return ""
        return f"it comes to {quoted(str(key))}, which is not among its options"
