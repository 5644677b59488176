"""The box in which a step is answered."""

from functools import lru_cache
from typing import NamedTuple

from django import template
from django.template.loader import render_to_string

from checks.nodes import Kind
from marking.assignments.pages.rows import StepRow
from marking.marker.reading import Description

register = template.Library()


class _Box(NamedTuple):
    """Everything that the box's template is given."""

    id: str
    kind: Kind
    symbol: str
    unit: str
    choices: tuple[tuple[str, str], ...]
    typed: str
    reading: Description | None
    in_practice: bool


@register.simple_tag
def answer_box(row: StepRow, in_practice: bool = False) -> str:
    step = row.step
    box = _Box(
        step.id, step.kind, step.symbol, step.unit, row.choices, row.typed, row.reading, in_practice
    )
    return _rendered(box) if row.typed else _empty(box)


def _rendered(box: _Box) -> str:
    return render_to_string("assignments/_answer.html", box._asdict())


#: Empty boxes are cached, since a whole hall opens the same ones.
_empty = lru_cache(maxsize=2048)(_rendered)
