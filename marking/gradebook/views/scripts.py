"""A student's script as staff see it, and the overrides and replies that are made there."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from checks.errors import InputError
from marking.assignments.models import Attempt, Query, Submission
from marking.assignments.pages.scripts import Script
from marking.assignments.scores.scoring import QuestionMark
from marking.assignments.scores.totals import question_mark
from marking.assignments.timing import Timetable
from marking.courses.access import on_course, signed_in
from marking.courses.models import STAFF
from marking.gradebook import hand_marks, queries, review
from marking.gradebook.staff_scripts import StaffScript, describe_mark_change
from marking.gradebook.views.parameters import seen_mark, staff_submission


@require_safe
@never_cache
def script(request: HttpRequest, attempt_id: int, number: int | None = None) -> HttpResponse:
    """Show the try that counts, or the one with this number."""
    taught = on_course(request, STAFF, "question__assignment__course")
    attempt = get_object_or_404(Attempt, taught, pk=attempt_id)
    if number is not None:
        return _show(request, attempt, get_object_or_404(attempt.submissions, number=number))
    if counted := _mark(attempt).counted:
        return _show(request, attempt, attempt.submissions.get(pk=counted.submission_id))
    return _show(request, attempt, attempt.latest_submission())


@require_POST
def mark_again(request: HttpRequest, submission_id: int) -> HttpResponse:
    submission = staff_submission(request, submission_id)
    review.mark_again(submission, signed_in(request))
    return redirect("script-try", submission.attempt_id, submission.number)


@require_POST
def override(request: HttpRequest, submission_id: int, step: str) -> HttpResponse:
    submission = staff_submission(request, submission_id)
    if step not in {node.id for node in submission.attempt.question.problem.steps}:
        raise Http404
    by, seen, reason = signed_in(request), seen_mark(request), request.POST.get("text", "")
    before = _mark(submission.attempt)
    try:
        if "withdraw" in request.POST:
            hand_marks.withdraw(submission, step, reason, by, seen)
            return _done(request, submission, step, "The override is withdrawn.", before)
        score = hand_marks.read_mark(request.POST.get("score", ""))
        hand_marks.override(submission, step, score, reason, by, seen)
    except InputError as error:
        return _refuse(request, submission, step, "override", error)
    return _done(request, submission, step, "The override is saved.", before)


@require_POST
def reply(request: HttpRequest, query_id: int) -> HttpResponse:
    taught = on_course(request, STAFF, "submission__attempt__question__assignment__course")
    query = get_object_or_404(Query, taught, pk=query_id)
    submission, typed = query.submission, request.POST.get("score", "").strip()
    before = _mark(submission.attempt) if typed else None
    try:
        score = hand_marks.read_mark(typed) if typed else None
        text = request.POST.get("text", "")
        queries.reply(query, text, signed_in(request), score, seen_mark(request))
    except InputError as error:
        return _refuse(request, submission, query.step, "reply", error)
    return _done(request, submission, query.step, "The reply is sent.", before)


def _mark(attempt: Attempt) -> QuestionMark:
    return question_mark(attempt, Timetable.of(attempt.question.assignment, attempt.student))


def _done(
    request: HttpRequest, submission: Submission, step: str, said: str, before: QuestionMark | None
) -> HttpResponse:
    if before:
        said += f" {describe_mark_change(submission, before, _mark(submission.attempt))}"
    # The tag makes the page show the message at that step, where the reader is.
    messages.success(request, said, extra_tags=step)
    url = reverse("script-try", args=[submission.attempt_id, submission.number])
    return redirect(f"{url}#step-{step}")


def _refuse(
    request: HttpRequest, submission: Submission, step: str, form: str, error: InputError
) -> HttpResponse:
    typed = {name: request.POST.get(name, "") for name in ("score", "text")}
    refused = typed | {"step": step, "form": form, "error": str(error)}
    return _show(request, submission.attempt, submission, refused)


def _show(
    request: HttpRequest,
    attempt: Attempt,
    submission: Submission | None,
    refused: dict[str, str] | None = None,
) -> HttpResponse:
    staff = StaffScript(Script.for_lecturer(attempt, submission))
    context = {
        "staff": staff,
        "script": staff.script,
        "sheet": staff.script.sheet,
        "parts": staff.script.parts,
        "question": attempt.question,
        "course": attempt.question.assignment.course,
        "refused": refused,
        # The messages are shown at their steps, and not at the top of the page.
        "said": list(messages.get_messages(request)),
        "messages": [],
    }
    return render(request, "gradebook/script.html", context, status=422 if refused else 200)
