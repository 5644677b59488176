"""Setting an assignment, changing it, and deleting it."""

from contextlib import suppress

from django.contrib import messages
from django.db import transaction
from django.db.models import ProtectedError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from marking.assignments.access import staff_assignment
from marking.assignments.audit_entries import settings_changed
from marking.assignments.models import Assignment, Question
from marking.assignments.setup.assignment_form import AssignmentForm
from marking.assignments.timing import Timetable
from marking.courses.access import on_course, posted, signed_in, staff_course
from marking.courses.models import Course, Role
from problems.web.access import own_problems, visible_text
from problems.web.views import preview_page


@never_cache
def new_assignment(request: HttpRequest, course_id: int) -> HttpResponse:
    return _edit(request, Assignment(course=staff_course(request, course_id, Role.LECTURER)))


@never_cache
def edit_assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    return _edit(request, staff_assignment(request, assignment_id, Role.LECTURER))


def _edit(request: HttpRequest, assignment: Assignment) -> HttpResponse:
    form = AssignmentForm(posted(request), assignment, own_problems(request))
    if form.is_ready():
        try:
            return redirect(_save(request, form))
        except ProtectedError:
            form.add_error(None, "A student has just started, so the problems are now fixed.")
    template = "assignments/edit.html" if assignment.pk else "assignments/new.html"
    return render(request, template, {"form": form, "assignment": assignment})


@transaction.atomic
def _save(request: HttpRequest, form: AssignmentForm) -> Assignment:
    # The two requests of a double click take turns.
    Course.objects.select_for_update(no_key=True).get(pk=form.instance.course_id)
    if twin := form.already_set():
        messages.success(request, "The assignment is set already. Change it under Settings.")
        return twin
    # Read afresh, since another lecturer may have changed it after this request began.
    stored = Assignment.objects.select_for_update(no_key=True).filter(pk=form.instance.pk)
    before = stored.first()
    assignment = form.save()
    if before:
        settings_changed(before, stored.get(), signed_in(request), form.cleaned_data["reason"])
    if form.too_late:
        kept = f"{' and '.join(form.too_late)} could not be changed"
        messages.error(request, f"{kept}: a student got there first. The rest is saved.")
    elif form.stored:
        messages.success(request, "The changes are saved.")
    elif Timetable(assignment).has_opened:
        messages.success(request, "The assignment is set. Students see it now.")
    else:
        messages.success(request, "The assignment is set. Its questions are hidden until it opens.")
    return assignment


@require_POST
def delete_assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = staff_assignment(request, assignment_id, Role.LECTURER)
    try:
        assignment.delete()
    except ProtectedError:
        messages.error(request, "A student has started this assignment, so it is kept.")
        return redirect(assignment)
    messages.success(request, f"“{assignment}” is deleted.")
    return redirect(assignment.course)


@require_safe
@never_cache
def preview(request: HttpRequest, question_id: int) -> HttpResponse:
    """Preview a question as it was set: that version, with only the steps asked.

    This reveals nothing new, since staff see the same in every script.
    """
    taught = on_course(request, Role.LECTURER, "assignment__course")
    question = get_object_or_404(Question, taught, pk=question_id)
    version, name = question.version, None
    # Copying, downloading and printing go by name, so offer them only if it names this very text.
    with suppress(Http404):
        if question.steps is None and visible_text(request, version.name) == version.text:
            name = version.name
    about = {"name": name, "version": version, "assignment": question.assignment}
    return preview_page(request, question.problem, **about)
