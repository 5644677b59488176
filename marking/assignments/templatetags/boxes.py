"""A step's answer on a page, drawn by its kind's template in `templates/kinds/`."""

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
    #: Whether the student can answer in it, or it only shows the answer that was given.
    is_input: bool
    in_practice: bool


@register.simple_tag
def answer_box(row: StepRow, in_practice: bool = False) -> str:
    return _drawn(row, True, in_practice)


@register.simple_tag
def answer_as_given(row: StepRow) -> str:
    return _drawn(row, False, False)


def _drawn(row: StepRow, is_input: bool, in_practice: bool) -> str:
    step = row.step
    asked = step.id, step.kind, step.symbol, step.unit, row.choices
    box = _Box(*asked, row.typed, row.reading, is_input, in_practice)
    return _rendered(box) if row.typed else _empty(box)


def _rendered(box: _Box) -> str:
    return render_to_string(f"kinds/{box.kind}.html", box._asdict())


#: Empty boxes are cached, since a whole hall opens the same ones.
_empty = lru_cache(maxsize=2048)(_rendered)
