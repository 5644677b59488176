"""An exam's own page: the rules before it, the overview during it and the receipt after it."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from checks.errors import InputError
from marking.assignments.access import own_exam
from marking.assignments.models import Sitting
from marking.assignments.pages.outlines import outline_paper
from marking.assignments.scores.scoring import maximum
from marking.assignments.scores.totals import totals
from marking.assignments.timing import Timetable
from marking.assignments.work import sittings
from marking.assignments.work.answer_form import storable
from marking.assignments.work.receipts import exam_reference
from marking.courses.access import signed_in
from marking.courses.local_time import local


@require_safe
@never_cache
def exam(request: HttpRequest, assignment_id: int) -> HttpResponse:
    timetable, student = own_exam(request, assignment_id), signed_in(request)
    sitting = timetable.sitting
    if sitting is None:
        return _start_page(request, timetable)
    if timetable.has_ended and not sitting.finished_at:
        return _page(request, "time_up", timetable)
    paper = outline_paper(timetable, sitting)
    if not sitting.finished_at:
        return _page(
            request, "overview", timetable, paper=paper, csrf_cookie=settings.CSRF_COOKIE_NAME
        )
    handed_in = [script.submission for _, script in paper if script and script.submission]
    total = totals([timetable.assignment], [student])[0] if timetable.shows_marks else None
    reference = exam_reference(sitting, handed_in)
    return _page(request, "receipt", timetable, paper=paper, reference=reference, total=total)


@never_cache
def start(request: HttpRequest, assignment_id: int) -> HttpResponse:
    timetable = own_exam(request, assignment_id)
    # Signing in again leads back here with a GET, as it does to `hand_in`.
    if request.method != "POST":
        return redirect("exam", assignment_id)
    assignment, code = timetable.assignment, storable(request.POST.get("code", ""))
    try:
        sittings.start(assignment, signed_in(request), code)
    except InputError as error:
        return _start_page(request, timetable, 422, error=str(error), code=code)
    questions = assignment.paper()
    return redirect(questions[0]) if questions else redirect("exam", assignment.pk)


@never_cache
def hand_in(request: HttpRequest, assignment_id: int) -> HttpResponse:
    """Hand in the exam. No answers are posted, so even a stale page hands in the newest drafts."""
    sitting = own_exam(request, assignment_id).sitting
    if sitting and request.method == "POST":
        sittings.finish(sitting, Sitting.Ending.SUBMITTED)
    elif sitting and not sitting.finished_at:
        messages.error(request, "Your exam is not handed in yet. Hand it in below.")
    return redirect("exam", assignment_id)


@require_safe
@never_cache
def clock(request: HttpRequest, assignment_id: int) -> HttpResponse:
    return JsonResponse(clock_reading(own_exam(request, assignment_id)))


def clock_reading(timetable: Timetable) -> dict[str, object]:
    """The data for the page's countdown. It gives seconds left, so no device's clock matters."""
    deadline, sitting = timetable.deadline, timetable.sitting
    return {
        "seconds": max(0, (deadline - timezone.now()).total_seconds()) if deadline else None,
        "ends": local(deadline, timetable.assignment.course),
        "finished": bool(sitting and sitting.finished_at),
    }


def _start_page(
    request: HttpRequest, timetable: Timetable, status: int = 200, **context: object
) -> HttpResponse:
    questions = timetable.assignment.paper()
    closes, limit, now = timetable.closes_at, timetable.time_limit, timezone.now()
    why_not = sittings.why_not_start(timetable)
    context |= {
        "why_not": why_not,
        "question_count": len(questions),
        "out_of": maximum(questions),
        "cut_short": closes and limit and closes < now + limit,
    }
    return _page(request, "start", timetable, status, **context)


def _page(
    request: HttpRequest, name: str, timetable: Timetable, status: int = 200, **context: object
) -> HttpResponse:
    assignment = timetable.assignment
    context |= {"assignment": assignment, "course": assignment.course, "timetable": timetable}
    return render(request, f"assignments/exam/{name}.html", context, status=status)
