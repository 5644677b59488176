"""The page on which a lecturer gives a student, or a whole hall, more time."""

from typing import Any

from django.contrib import messages
from django.db.models import Max
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from checks.errors import InputError
from marking.assignments.access import staff_assignment
from marking.assignments.models import Assignment, Extension
from marking.assignments.setup import extensions as rules
from marking.assignments.setup.extension_forms import ExtensionForm, GiveBackForm, MakeUpForm
from marking.assignments.setup.fields import Cautions, counted
from marking.assignments.timing import Timetable, timetables
from marking.common.paging import paged
from marking.courses.access import signed_in
from marking.courses.models import Membership, Role, User
from marking.courses.searching import find_students

_MOST_MATCHES = 20


@never_cache
def extensions(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = staff_assignment(request, assignment_id, Role.LECTURER)
    context: dict[str, Any] = {"assignment": assignment}
    found = [] if assignment.is_practice else _found(request, assignment)
    if len(found) == 1:
        panel = _student_panel(request, assignment, found[0])
        if panel is None:
            return redirect("extensions", assignment.pk)
        context |= panel
    else:
        context |= {"matches": found[:_MOST_MATCHES], "more": len(found) > _MOST_MATCHES}
        if assignment.is_exam:
            data = request.POST if request.POST.get("action") == "make-up" else None
            form = context["form"] = MakeUpForm(data, assignment.course.zone)
            if form.is_valid():
                _make_up(request, assignment, form)
                return redirect("extensions", assignment.pk)
    return render(request, "assignments/extensions.html", context | _listed(request, assignment))


def _make_up(request: HttpRequest, assignment: Assignment, form: MakeUpForm) -> None:
    if count := rules.make_up(assignment, by=signed_in(request), **form.cleaned_data):
        messages.success(
            request,
            f"The minutes are given to {counted(count, 'student')}. "
            "Anyone whose time had run out can reload the exam to carry on.",
        )
    else:
        messages.success(request, "Nobody is left to give those minutes to.")


def _found(request: HttpRequest, assignment: Assignment) -> list[Membership]:
    if chosen := request.GET.get("student"):
        if not (chosen.isdecimal() and len(chosen) < 18):
            raise Http404
        return [get_object_or_404(assignment.course.class_list(), user=int(chosen))]
    words = request.GET.get("q", "").strip()
    if not words or request.method == "POST":
        return []
    return list(find_students(assignment.course, words)[: _MOST_MATCHES + 1])


def _student_panel(
    request: HttpRequest, assignment: Assignment, member: Membership
) -> dict[str, Any] | None:
    """The context for one student's panel, or None if a posted change has just been made."""
    student, times = member.user, Timetable.of(assignment, member.user)
    action = request.POST.get("action")
    has_finished = bool(times.sitting and times.has_ended)
    data = request.POST if action in ("extend", "give-back") else None
    # A form that was posted is shown again, even if the student has finished meanwhile.
    gives_back = action == "give-back" or (has_finished and action != "extend")
    form = GiveBackForm(data) if gives_back else ExtensionForm(data, times)
    cautions, refusal = Cautions(), ""
    try:
        if action == "withdraw" or form.is_valid():
            cautions = _change(request, assignment, student, form)
            if not cautions:
                return None
    except InputError as error:
        refusal = str(error)
    history = assignment.extensions.filter(student=student).select_related("by").order_by("-id")
    return {
        "member": member,
        "times": times,
        "form": form,
        "gives_back": gives_back,
        "in_force": rules.is_in_force(times.extension),
        "withdrawal_cautions" if action == "withdraw" else "cautions": cautions,
        "refusal": refusal,
        "history": history,
    }


def _change(
    request: HttpRequest, assignment: Assignment, student: User, form: ExtensionForm | GiveBackForm
) -> Cautions:
    """Save or withdraw an extension, or give an exam back.

    If the lecturer has yet to accept some warnings, return those and change nothing.
    """
    by = signed_in(request)
    if not form.is_bound:
        terms, done = {}, f"The extension for {student} is withdrawn."
    elif isinstance(form, ExtensionForm):
        terms = form.terms | {"reason": form.cleaned_data["reason"]}
        done = f"The extension for {student} is saved."
    else:
        rules.give_back(assignment, student, by=by, **form.cleaned_data)
        messages.success(request, f"{student} has the exam back, and can reload it to carry on.")
        return Cautions()
    extension = Extension(assignment=assignment, student=student, by=by, **terms)
    cautions = rules.cautions(extension)
    if not cautions.accepted_by(request.POST.get("accepted")):
        return cautions
    rules.store(extension)
    messages.success(request, done)
    return Cautions()


def _listed(request: HttpRequest, assignment: Assignment) -> dict[str, Any]:
    """Each student who has or has had an extension, the most recently changed first."""
    latest = assignment.extensions.values("student").annotate(last=Max("id")).values("last")
    standing = Extension.objects.filter(pk__in=latest, student__in=assignment.course.students())
    page = paged(request, standing.select_related("student", "by").order_by("-id"))
    times = timetables([assignment], [row.student_id for row in page])
    rows = [(row, times[assignment.pk, row.student_id]) for row in page]
    return {"page": page, "rows": rows}
