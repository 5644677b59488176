"""The question page. Its JavaScript and its plain form post to the same views."""

from uuid import uuid4

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from checks.errors import InputError
from marking.assignments.models import Attempt, Marking, Question, Submission
from marking.assignments.pages.scripts import Script
from marking.assignments.timing import Timetable
from marking.assignments.views.answering import (
    Posted,
    from_javascript,
    own_attempt,
    refuse,
    save_posted,
    show,
    shows_question,
    takes_answers,
)
from marking.assignments.views.exam import clock_reading
from marking.assignments.views.guards import explains_no_variant
from marking.assignments.work import expiry, submissions
from marking.assignments.work.attempts import open_attempt
from marking.assignments.work.drafts import Closed, SaveStamp, StaleSave, TooLong
from marking.assignments.work.readings import readings
from marking.common.prepared import Prepared, Slot
from marking.courses.access import signed_in


@Prepared
def _question(pk: Slot) -> QuerySet[Question]:
    return Question.objects.filter(pk=pk).select_related("version").defer("version__text")


@require_safe
@never_cache
@explains_no_variant
def question(request: HttpRequest, question_id: int) -> HttpResponse:
    asked, student = _question.first(question_id), signed_in(request)
    timetable = Timetable.if_enrolled(asked.assignment_id, student.pk) if asked else None
    if not (asked and timetable):
        raise Http404
    assignment = asked.assignment = timetable.assignment
    timetable = expiry.collect_if_over(timetable, student)
    if not shows_question(timetable):
        if assignment.is_exam:
            return redirect("exam", assignment.pk)
        return render(request, "assignments/not_open.html", {"assignment": assignment})
    attempt = open_attempt(asked, student)
    draft, shown = attempt.draft, _try_asked_for(request, attempt)
    script = Script.for_student(attempt, draft.answers, draft.read_with, timetable, shown)
    return show(request, script, SaveStamp(uuid4(), draft.revision, 1))


@takes_answers
def save(request: HttpRequest, attempt_id: int) -> HttpResponse:
    posted = save_posted(request, attempt_id)
    if not from_javascript(request):
        return _move_on(request, posted)
    attempt, draft = posted.attempt, posted.attempt.draft
    read = readings(attempt.question.problem, posted.answers, posted.decimal_mark)
    reply: dict[str, object] = {
        "error": str(posted.refusal or ""),
        "closed": submissions.why_closed(attempt, posted.timetable),
        "readings": {id_: {"ok": r.ok, "message": r.message} for id_, r in read.items()},
    }
    if draft.writer != posted.stamp.writer and not isinstance(posted.refusal, Closed | TooLong):
        reply["revision"] = draft.revision
    if posted.timetable.sitting:
        reply["clock"] = clock_reading(posted.timetable)
    return JsonResponse(reply, status=posted.status)


@takes_answers
def submit(request: HttpRequest, attempt_id: int) -> HttpResponse:
    posted = save_posted(request, attempt_id)
    attempt, overtaken = posted.attempt, isinstance(posted.refusal, StaleSave)
    if posted.timetable.assignment.is_exam:
        return _move_on(request, posted)
    if posted.refusal and not overtaken:
        return refuse(request, posted, f"Not submitted. {posted.refusal}", posted.status)
    if not posted.timetable.has_begun:
        raise Http404
    script, latest = posted.script(), attempt.latest_submission()
    repeat = latest and latest.same_as(posted.answers, posted.decimal_mark, attempt.draft)
    if script.is_open and not repeat:
        # The page states a cost, and a deadline may have passed since it did.
        dearer = request.POST.get("cost") not in (None, str(script.cost_unchanged))
        doubts = not script.assignment.is_practice and (script.blank or script.unreadable)
        if dearer or ((doubts or overtaken) and "confirmed" not in request.POST):
            notices = {"warning": True, "overtaken": overtaken, "dearer": dearer}
            return show(request, script, posted.stamp, 422, **notices)
    try:
        submissions.submit(attempt, posted.answers, posted.decimal_mark)
    except InputError as refusal:
        in_grace = posted.timetable.has_ended and not (posted.timetable.is_over or overtaken)
        if in_grace and script.tries_left != 0:
            why = f"{refusal} {submissions.JUST_IN_TIME}"
            return refuse(request, posted, why)
        return refuse(request, posted, f"Not submitted. {refusal}")
    if from_javascript(request):
        return show(request, _with_last_try(posted.script()), posted.stamp, repeat=repeat)
    return redirect(f"{attempt.question.get_absolute_url()}#summary")


@require_safe
@never_cache
def outcome(request: HttpRequest, attempt_id: int) -> HttpResponse:
    """Answer the page's polls after a submission: no content until it is marked, then the marks."""
    attempt = own_attempt(request, attempt_id)
    timetable = Timetable.stored(attempt.question.assignment_id, attempt.student_id)
    attempt.question.assignment = timetable.assignment
    timetable = expiry.collect_if_over(timetable, attempt.student)
    if not (timetable.has_begun and timetable.shows_marks):
        return HttpResponse(status=204)
    draft = attempt.draft
    script = Script.for_student(attempt, draft.answers, draft.read_with, timetable)
    if any(try_.status == Marking.Status.WAITING for try_ in script.mark.tries):
        return HttpResponse(status=204)
    return render(request, "assignments/_updates.html", {"script": _with_last_try(script)})


def _with_last_try(script: Script) -> Script:
    """Switch a closed question's script from the best try to the last, to match the boxes."""
    if script.is_open:
        return script
    attempt = script.attempt
    latest = attempt.latest_submission()
    return Script.for_student(attempt, {}, script.decimal_mark, script.timetable, latest)


def _try_asked_for(request: HttpRequest, attempt: Attempt) -> Submission | None:
    if "try" not in request.GET:
        return None
    number = request.GET["try"]
    if not (number.isdecimal() and len(number) < 9):
        raise Http404
    return get_object_or_404(attempt.submissions, number=int(number))


def _move_on(request: HttpRequest, posted: Posted) -> HttpResponse:
    """After a plain form's save, go to the question that its button names, or the overview."""
    if posted.refusal:
        return refuse(request, posted, f"Not saved. {posted.refusal}", posted.status)
    assignment, then = posted.timetable.assignment, request.POST.get("then")
    if then == "overview" and assignment.is_exam:
        return redirect("exam", assignment.pk)
    if then is None:
        messages.success(request, "Your answers are saved.")
    named = (other for other in assignment.questions.all() if str(other.position) == then)
    return redirect(next(named, posted.attempt.question))
