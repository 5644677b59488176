"""A verdict: the student says yes or no."""

from checks.documents import Scalar, Spec
from checks.formulas.dimensions import Other, Sort
from checks.kinds.base import KindRules
from checks.nodes import Node


class VerdictKeys(Spec):
    verdict: Scalar | None = None


class VerdictRules(KindRules[VerdictKeys]):
    file_key = "verdict"
    keys = VerdictKeys

    def fits(self, node: Node, sort: Sort) -> bool:
        return sort is Other.TRUTH
