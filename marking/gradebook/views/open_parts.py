"""Marking one open part across the class, an answer at a time."""

from datetime import timedelta

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from checks.errors import InputError
from marking.assignments.access import staff_assignment
from marking.assignments.models import Submission
from marking.assignments.pages.scripts import Script
from marking.courses.access import signed_in
from marking.courses.models import STAFF
from marking.gradebook import hand_marks
from marking.gradebook.open_parts import OpenAnswer, OpenPart, open_parts, open_parts_of
from marking.gradebook.views.parameters import seen_mark, staff_submission, whole_number
from problems.sheets import question_sheet

#: The cookie that hides students' names. As a cookie, the choice outlasts signing out.
HIDE_NAMES = "stepmark_hide_names"


@require_safe
@never_cache
def choose(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = staff_assignment(request, assignment_id, STAFF)
    parts = [] if assignment.is_practice else open_parts(assignment, signed_in(request))
    context = {
        "assignment": assignment,
        "parts": [(part, _ask(part)) for part in parts],
        "names_hidden": request.COOKIES.get(HIDE_NAMES),
    }
    return render(request, "gradebook/open_parts.html", context)


def _ask(part: OpenPart) -> str:
    """The part's wording as one student saw it, since it may quote a given."""
    attempt = part.question.attempts.first()
    if attempt is None:
        return ""
    steps = (step for each in question_sheet(attempt.restore()).parts for step in each.steps)
    return next(step.ask for step in steps if step.id == part.step.id)


@require_POST
def hide_names(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = staff_assignment(request, assignment_id, STAFF)
    url = reverse("open-parts", args=[assignment.pk])
    back = request.POST.get("back", "")
    response = redirect(back if back.startswith(url) and back.isprintable() else url)
    if request.POST.get("hide"):
        response.set_cookie(HIDE_NAMES, "yes", timedelta(days=365), httponly=True, samesite="Lax")
    else:
        response.delete_cookie(HIDE_NAMES)
    return response


@never_cache
def answer(request: HttpRequest, assignment_id: int, submission_id: int, step: str) -> HttpResponse:
    submission = staff_submission(request, submission_id)
    question = submission.attempt.question
    if question.assignment_id != assignment_id or question.assignment.is_practice:
        raise Http404
    parts = {part.step.id: part for part in open_parts_of(question, signed_in(request))}
    if step not in parts:
        raise Http404
    part = parts[step]
    if request.method != "POST":
        return _show(request, submission, part)
    points = [whole_number(point, otherwise=-1) for point in request.POST.getlist("points")]
    comment = request.POST.get("comment", "")
    try:
        hand_marks.mark_open_part(
            submission, step, points, comment, signed_in(request), seen_mark(request)
        )
    except InputError as error:
        return _show(request, submission, part, error=str(error), points=points, comment=comment)
    following = part.after(submission.pk)
    if following and not following.is_marked:
        return redirect(f"{_url(part, following)}?from={submission.pk}")
    done = f"Every answer to question {question.position}, step {part.number} has its mark."
    messages.success(request, f"Saved. {done}")
    return redirect("open-parts", assignment_id)


def _show(
    request: HttpRequest, submission: Submission, part: OpenPart, **refused: object
) -> HttpResponse:
    script = Script.for_lecturer(submission.attempt, submission)
    latest = hand_marks.history(submission, part.step.id).last()
    # An override's reason is not a comment, so it is not offered as one.
    ticked = latest if latest and latest.by_rubric else None
    sketches = submission.attempt.sketches.defer("content")
    came_from = whole_number(request.GET.get("from", ""))
    back = next((each for each in part.answers if each.submission_id == came_from), None)
    context = {
        "assignment": part.question.assignment,
        "part": part,
        "script": script,
        "sheet": script.sheet,
        "row": next(row for row in script.rows if row.step.id == part.step.id),
        "section": next(p for p in script.sheet.parts if part.step.id in {s.id for s in p.steps}),
        "sketch": sketches.filter(pk=submission.sketches.get(part.step.id)).first(),
        "latest": latest,
        "points": ticked.points if ticked else [],
        "comment": ticked.reason if ticked else "",
        "back": _url(part, back or part.before(submission.pk)),
        "skip": _url(part, part.after(submission.pk)),
        "names_hidden": request.COOKIES.get(HIDE_NAMES),
    }
    status = 422 if refused else 200
    return render(request, "gradebook/open_answer.html", context | refused, status=status)


def _url(part: OpenPart, answer: OpenAnswer | None) -> str:
    if answer is None:
        return ""
    args = [part.question.assignment_id, answer.submission_id, part.step.id]
    return reverse("open-answer", args=args)
