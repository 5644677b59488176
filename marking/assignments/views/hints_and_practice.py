"""Hints and practice. Each button posts the question page's form, so its answers are saved."""

import time
from collections.abc import Callable

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from marking.assignments.models import Assignment, Attempt, Marking, Mode
from marking.assignments.pages.progress import progress as records_of
from marking.assignments.timing import Timetable
from marking.assignments.views.answering import (
    Posted,
    from_javascript,
    save_and_show,
    takes_answers,
)
from marking.assignments.views.guards import throttled
from marking.assignments.work import hints, practice
from marking.assignments.work.submissions import Superseded
from marking.common.throttles import VARIANTS
from marking.courses.access import on_course, signed_in
from marking.courses.models import Role

#: The template of the hints and sketches, from which the page's JavaScript takes updates.
STEP_TOOLS = "assignments/_step_tools.html"
_LOOKS, _PAUSE = 20, 0.1


@takes_answers
def hint(request: HttpRequest, attempt_id: int) -> HttpResponse:
    step, shown = named_step(request), request.GET.get("percent", "")[:3]
    percent = int(shown) if shown.isdecimal() else 0
    return save_and_show(
        request,
        attempt_id,
        lambda posted: hints.take_hint(posted.attempt, step, percent),
        anchor=f"step-{step}",
        updates=STEP_TOOLS,
    )


@takes_answers
def check(request: HttpRequest, attempt_id: int) -> HttpResponse:
    step = named_step(request)
    response = _practise(
        request, attempt_id, lambda attempt: practice.check(attempt, step), f"step-{step}"
    )
    if response.status_code == 302:
        _await_marks(attempt_id)
    return response


@takes_answers
def solution(request: HttpRequest, attempt_id: int) -> HttpResponse:
    return _practise(request, attempt_id, practice.see_solution, "answers")


@takes_answers
@throttled(VARIANTS)
def new_variant(request: HttpRequest, attempt_id: int) -> HttpResponse:
    return _practise(request, attempt_id, practice.draw_again, "")


@require_safe
@never_cache
def progress(request: HttpRequest, assignment_id: int) -> HttpResponse:
    mine = Assignment.objects.filter(on_course(request, Role.STUDENT, "course"), mode=Mode.PRACTICE)
    assignment = get_object_or_404(mine.select_related("course"), pk=assignment_id)
    if not Timetable(assignment).has_opened:
        raise Http404
    context = {"assignment": assignment, "records": records_of(assignment, signed_in(request))}
    return render(request, "assignments/progress.html", context)


def named_step(request: HttpRequest) -> str:
    return request.POST.get("step", "")[:200]


def _practise(
    request: HttpRequest, attempt_id: int, change: Callable[[Attempt], None], anchor: str
) -> HttpResponse:
    def act(posted: Posted) -> HttpResponse | None:
        try:
            change(posted.attempt)
        except Superseded as stale:
            messages.info(request, f"{stale} This is the new one.")
            return (
                HttpResponse(status=205)
                if from_javascript(request)
                else redirect(posted.attempt.question)
            )
        return None

    return save_and_show(request, attempt_id, act, anchor=anchor)


def _await_marks(attempt_id: int) -> None:
    """Wait briefly for the marks, since a page without JavaScript cannot poll for them."""
    waiting = Marking.objects.filter(submission__attempt=attempt_id, status=Marking.Status.WAITING)
    for _ in range(_LOOKS):
        if not waiting.exists():
            return
        time.sleep(_PAUSE)
