"""An open part: the student writes or sketches, and a person marks it against a rubric."""

from dataclasses import replace

from pydantic import Field

from checks.documents import Locator, Marks, Scalar, Spec
from checks.errors import InputError
from checks.formulas.dimensions import Sort
from checks.kinds.base import KindRules
from checks.nodes import Criterion, Node


class CriterionSpec(Spec):
    text: Scalar
    marks: Marks = 1


class OpenKeys(Spec):
    rubric: list[CriterionSpec] | None = Field(default=None, min_length=1)


class OpenRules(KindRules[OpenKeys]):
    file_key = "rubric"
    keys = OpenKeys

    def read(self, node: Node, spec: OpenKeys, at: Locator) -> Node:
        rubric = tuple(Criterion(point.text, point.marks) for point in spec.rubric or ())
        marks = sum(point.marks for point in rubric)
        if "marks" in spec.model_fields_set and node.marks != marks:
            raise InputError(f"the rubric of `{node.id}` adds up to {marks:g}, not {node.marks:g}")
        return replace(node, rubric=rubric, marks=marks)

    def fits(self, node: Node, sort: Sort) -> bool:
        return False
