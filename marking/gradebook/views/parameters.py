"""Reading the parameters of the requests that staff make while marking by hand."""

import re

from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from marking.assignments.models import Submission
from marking.courses.access import on_course
from marking.courses.models import STAFF


def staff_submission(request: HttpRequest, submission_id: int) -> Submission:
    taught = on_course(request, STAFF, "attempt__question__assignment__course")
    related = ("attempt__question__assignment__course", "attempt__question__version")
    return get_object_or_404(Submission.objects.select_related(*related), taught, pk=submission_id)


def seen_mark(request: HttpRequest) -> int:
    """The id of the latest hand mark that the form's page showed, or 0 if it gives none."""
    return whole_number(request.POST.get("seen", ""))


def whole_number(text: str, otherwise: int = 0) -> int:
    return int(text) if re.fullmatch("[0-9]{1,18}", text) else otherwise
