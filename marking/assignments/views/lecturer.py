"""Setting assignments, and reading the marks and scripts."""

from contextlib import suppress

from django.contrib import messages
from django.db.models import ProtectedError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from marking.assignments import submissions
from marking.assignments.forms import AssignmentForm
from marking.assignments.models import Assignment, Attempt, Question, Submission
from marking.assignments.scripts import Script
from marking.assignments.totals import faults, totals
from marking.courses.access import on_course
from marking.courses.models import Course, Role
from problems.access import own_problems, visible_text
from problems.views import preview_page


def new_assignment(request: HttpRequest, course_id: int) -> HttpResponse:
    course = get_object_or_404(Course, on_course(request, Role.LECTURER, "pk"), pk=course_id)
    return _edit(request, Assignment(course=course), "The assignment is set. Students see it now.")


def edit_assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    return _edit(request, _assignment(request, assignment_id), "The changes are saved.")


def _edit(request: HttpRequest, assignment: Assignment, done: str) -> HttpResponse:
    data = request.POST if request.method == "POST" else None
    form = AssignmentForm(data, instance=assignment, own_problems=own_problems(request))
    if form.is_valid():
        try:
            form.save()
        except ProtectedError:
            form.add_error("problems", "A student has just started, so the problems are now fixed.")
        else:
            if form.too_late:
                kept = f"{' and '.join(form.too_late)} could not be changed"
                messages.error(request, f"{kept}: a student got there first. The rest is saved.")
            else:
                messages.success(request, done)
            return redirect(assignment)
    return render(request, "assignments/edit.html", {"form": form, "assignment": assignment})


@require_POST
def delete_assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = _assignment(request, assignment_id)
    try:
        assignment.delete()
    except ProtectedError:
        messages.error(request, "A student has started this assignment, so it is kept.")
        return redirect(assignment)
    messages.success(request, f"“{assignment}” is deleted.")
    return redirect(assignment.course)


@require_safe
@never_cache
def marks(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = _assignment(request, assignment_id)
    context = {
        "assignment": assignment,
        "questions": assignment.questions.select_related("version"),
        "totals": totals([assignment], assignment.course.students()),
        "faults": faults(assignment.course).filter(question__assignment=assignment),
    }
    return render(request, "assignments/marks.html", context)


@require_safe
@never_cache
def preview(request: HttpRequest, question_id: int) -> HttpResponse:
    """The version that was set, which the course's lecturers also see in every script."""
    taught = on_course(request, Role.LECTURER, "assignment__course")
    question = get_object_or_404(Question, taught, pk=question_id)
    version, name = question.version, None
    # Copying, downloading and printing go by name, so they are offered only if it means this text.
    with suppress(Http404):
        if visible_text(request, version.name) == version.text:
            name = version.name
    about = {"name": name, "version": version, "assignment": question.assignment}
    return preview_page(request, version.problem, **about)


def release(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = _assignment(request, assignment_id)
    if request.method == "POST":
        assignment.release()
        messages.success(request, "The solutions are released, and the assignment is closed.")
    if assignment.released:
        return redirect(assignment)
    class_ = totals([assignment], assignment.course.students())
    unfinished = sum(not total.submitted_all for total in class_)
    context = {"assignment": assignment, "unfinished": unfinished}
    return render(request, "assignments/release.html", context)


@require_safe
@never_cache
def script(request: HttpRequest, attempt_id: int, number: int | None = None) -> HttpResponse:
    """A student's script: the latest, or the try with this number."""
    taught = on_course(request, Role.LECTURER, "question__assignment__course")
    attempt = get_object_or_404(Attempt, taught, pk=attempt_id)
    latest = attempt.latest_submission()
    shown = latest if number is None else get_object_or_404(attempt.submissions, number=number)
    script = Script.for_lecturer(attempt, shown)
    context = {
        "script": script,
        "sheet": script.sheet,
        "parts": script.parts,
        "question": attempt.question,
        "latest": latest,
        "tries": range(1, latest.number + 1 if latest else 1),
    }
    return render(request, "assignments/script.html", context)


@require_POST
def mark_again(request: HttpRequest, submission_id: int) -> HttpResponse:
    taught = on_course(request, Role.LECTURER, "attempt__question__assignment__course")
    submission = get_object_or_404(Submission, taught, pk=submission_id)
    submissions.mark_again(submission)
    return redirect("script-try", submission.attempt_id, submission.number)


def _assignment(request: HttpRequest, assignment_id: int) -> Assignment:
    taught = on_course(request, Role.LECTURER, "course")
    return get_object_or_404(Assignment, taught, pk=assignment_id)
