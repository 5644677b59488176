"""The forms for filling in a gradebook file. The file is not stored: a hidden field carries it."""

import base64
import zlib
from typing import Any

from django import forms
from django.core import signing

from checks.errors import InputError
from marking.assignments.models import Assignment
from marking.gradebook.exports.lms.filling import new_column
from marking.gradebook.exports.lms.gradebooks import Gradebook, Lms, MarkColumn, read_gradebook

_MOST_MEGABYTES = 20
#: The limit on the packed file, since Django accepts only 2.5 MB of form fields.
_MOST_CARRIED = 2_000_000
_NEW = "new"


class GradebookFileForm(forms.Form):
    file = forms.FileField(
        label="Gradebook file",
        help_text="As your LMS gave it to you: CSV, XLSX or Blackboard’s XLS.",
    )

    def carried(self, assignment: Assignment) -> str:
        """Compress and sign the file, to be the value of a hidden field."""
        file = self.cleaned_data["file"]
        too_large = InputError("The file is too large. Download it again with fewer columns.")
        if file.size > _MOST_MEGABYTES * 2**20:
            raise too_large
        packed = base64.urlsafe_b64encode(zlib.compress(file.read())).decode()
        if len(packed) > _MOST_CARRIED:
            raise too_large
        return _signer(assignment).sign_object([file.name, packed], compress=True)


def carried_gradebook(carried: str, assignment: Assignment) -> Gradebook:
    """Read the gradebook from the hidden field that `GradebookFileForm.carried` filled."""
    try:
        name, packed = _signer(assignment).unsign_object(carried)
    except signing.BadSignature:
        raise InputError("That preview could not be read. Upload the file again.") from None
    book = read_gradebook(zlib.decompress(base64.urlsafe_b64decode(packed)), name)
    if book.lms is Lms.BLACKBOARD and not book.columns:
        raise InputError(
            "The file has no column of scores, and Blackboard would import a new one as text. "
            "Add a column there, shown as a score, and download the file again."
        )
    return book


def _signer(assignment: Assignment) -> signing.Signer:
    return signing.Signer(salt=f"gradebook-file-{assignment.pk}")


class ColumnForm(forms.Form):
    column = forms.ChoiceField(
        label="Column to fill in",
        widget=forms.RadioSelect,
        error_messages={"required": "Choose a column."},
    )
    title = forms.CharField(label="Title of a new column", max_length=200, required=False)
    out_of = forms.FloatField(
        label="The column’s maximum",
        min_value=0.01,
        max_value=100_000,
        required=False,
        widget=forms.NumberInput({"step": "any"}),
        help_text="Used only where the file gives none. Totals are scaled to it; "
        "leave it empty to keep them as they are.",
    )

    def __init__(self, data: Any, book: Gradebook, assignment: Assignment) -> None:
        title = assignment.title
        alike = [c.at for c in book.columns if c.title.casefold() == title.casefold()]
        chosen = alike[0] if len(alike) == 1 else None if book.columns else _NEW
        super().__init__(data, initial={"column": chosen, "title": title})
        self._book = book
        self.knows_maxima = all(column.out_of for column in book.columns)
        choices = [(str(column.at), _label(column, book.lms)) for column in book.columns]
        if book.lms is Lms.BLACKBOARD:
            del self.fields["title"]
        else:
            choices.append((_NEW, "A new column"))
        field = self.fields["column"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = choices

    def clean(self) -> None:
        if self.cleaned_data.get("column") == _NEW and "title" in self.cleaned_data:
            try:
                self.chosen(0)
            except InputError as error:
                self.add_error("title", str(error))

    def chosen(self, total_out_of: float) -> MarkColumn:
        data = self.cleaned_data
        if data["column"] == _NEW:
            return new_column(self._book, data["title"], data.get("out_of") or total_out_of)
        column = next(column for column in self._book.columns if str(column.at) == data["column"])
        return column._replace(out_of=column.out_of or data.get("out_of"))


def _label(column: MarkColumn, lms: Lms) -> str:
    if lms is Lms.MOODLE:
        return column.heading
    return f"{column.title} (out of {column.out_of:g})" if column.out_of else column.title
