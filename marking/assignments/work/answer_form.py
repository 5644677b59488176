"""Reading the form that the question page posts."""

import re

from django import forms
from django.http import QueryDict

from checks.nodes import Node
from marking.assignments.work.drafts import SaveStamp
from marking.courses.models import DecimalMark

# PostgreSQL stores no NUL or lone surrogate, so each becomes the "unknown character" sign.
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


class StampForm(forms.Form):
    """The fields that are posted beside the answers: the save's stamp, and the decimal mark."""

    writer = forms.UUIDField()
    base = forms.IntegerField(min_value=0, max_value=2**48)
    sequence = forms.IntegerField(min_value=1, max_value=2**24)
    decimal_mark = forms.ChoiceField(choices=DecimalMark.choices)
    #: A revision saved by another page, which the student has chosen to replace.
    overwrite = forms.IntegerField(min_value=0, max_value=2**48, required=False)

    def __init__(self, data: QueryDict) -> None:
        # Skip Django's copy of every field for each form, since nothing changes these fields.
        self.base_fields = {}  # type: ignore[misc]
        super().__init__(data)
        self.fields = type(self).base_fields

    def stamp(self) -> SaveStamp:
        return SaveStamp(*(self.cleaned_data[name] for name in ("writer", "base", "sequence")))


def typed_answers(data: QueryDict, steps: tuple[Node, ...]) -> dict[str, str]:
    """The text in each step's box, as typed. Empty boxes are left out."""
    return {step.id: storable(text) for step in steps if (text := data.get(f"answer-{step.id}"))}


def storable(text: str) -> str:
    return _UNSTORABLE.sub("\ufffd", text).replace("\r\n", "\n")
