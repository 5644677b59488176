from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest

from checks.documents import MAX_CHARACTERS
from checks.errors import InputError
from marking.assignments.work.answer_form import StampForm, storable
from marking.courses.access import LIBRARY_PERMISSION
from marking.courses.models import User
from problems.library import decoded
from problems.models import OwnProblem


class SaveForm(StampForm):
    decimal_mark = None  # type: ignore[assignment]


class ShareForm(forms.Form):
    username = forms.CharField(
        max_length=150,
        label="Share with a lecturer",
        help_text="Their username. They will be able to edit, publish, print and set the problem.",
        widget=forms.TextInput({"autocapitalize": "off", "autocomplete": "off"}),
    )

    def __init__(self, own: OwnProblem, *args: Any) -> None:
        super().__init__(*args)
        self._own = own

    def clean_username(self) -> User:
        name = self.cleaned_data["username"]
        user = User.objects.filter(username=name).first()
        if user is None or not user.has_perm(LIBRARY_PERMISSION):
            raise forms.ValidationError(f"No lecturer has the username “{name}”.")
        if user == self._own.owner:
            raise forms.ValidationError("That is your own username.")
        return user


def posted_text(request: HttpRequest) -> str:
    return storable(request.POST.get("text", ""))


def posted_file(request: HttpRequest, most_bytes: int) -> bytes:
    """Reads an upload, up to one byte over the limit, so that its reader can refuse it."""
    file = request.FILES.get("file")
    if not isinstance(file, UploadedFile):
        raise InputError("choose a file first")
    return bytes(file.read(most_bytes + 1))


def uploaded_text(request: HttpRequest) -> str:
    """Reads an uploaded problem file as text. It need not be a valid problem yet."""
    text = decoded(posted_file(request, 4 * MAX_CHARACTERS + 8))
    if "\0" in text:
        raise InputError("that is not a text file; a problem file is YAML, such as `joist.yaml`")
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"the file is longer than {MAX_CHARACTERS:,} characters")
    if not text.strip():
        raise InputError("the file is empty")
    return storable(text).replace("\r", "\n")
