"""A number: the student types a quantity."""

from checks.documents import Locator, Spec
from checks.formulas.dimensions import Sort
from checks.kinds.base import KindRules
from checks.nodes import Node
from checks.units import Dimension


class NumberRules(KindRules[Spec]):
    file_key = "formula"

    def read(self, node: Node, spec: Spec, at: Locator) -> Node:
        # `formula` is read with the keys of every step, since it may also change a block's step.
        return node

    def fits(self, node: Node, sort: Sort) -> bool:
        return isinstance(sort, Dimension)
