"""Adding students, from a file or one at a time. Both go through the same preview."""

import re
from collections.abc import Sequence
from dataclasses import astuple

from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from checks.errors import InputError
from marking.courses.access import posted, signed_in, staff_course
from marking.courses.class_lists import ListedPerson, read_class_list
from marking.courses.enrolment import enrolling
from marking.courses.forms import ClassListForm, StudentForm
from marking.courses.models import Course, Role

_MOST_MEGABYTES = 20
_DECISION = re.compile(r"same-(\d{1,9})-(\d{1,18})")


@never_cache
def upload(request: HttpRequest, course_id: int) -> HttpResponse:
    course = staff_course(request, course_id, Role.LECTURER)
    form = ClassListForm(posted(request), request.FILES or None)
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            if file.size > _MOST_MEGABYTES * 2**20:
                raise InputError(f"The file is larger than {_MOST_MEGABYTES} MB.")
            read = read_class_list(file.read(), file.name)
        except InputError as error:
            form.add_error("file", str(error))
        else:
            plan = enrolling.plan(course, signed_in(request), read.students, {})
            plan.faults[:0] = read.faults
            return _preview(request, course, read.students, plan, name=file.name, notes=read.notes)
    return render(request, "courses/upload.html", {"course": course, "form": form})


@never_cache
def add_student(request: HttpRequest, course_id: int) -> HttpResponse:
    course, lecturer = staff_course(request, course_id, Role.LECTURER), signed_in(request)
    form = StudentForm(posted(request))
    if form.is_valid():
        rows = [form.row()]
        plan = enrolling.plan(course, lecturer, rows, {})
        plan.absent = []
        if plan.faults:
            form.add_error(None, plan.faults[0].replace("row 1", "That", 1))
        elif plan.new or plan.unchanged:
            done = enrolling.enrol(course, lecturer, rows, {})
            for entry in done.new + done.unchanged:
                messages.success(request, f"{entry.user} is on the course.")
                return redirect("person", course.pk, entry.user.pk)
            return redirect("people", course.pk)
        else:
            return _preview(request, course, rows, plan)
    return render(request, "courses/add_student.html", {"course": course, "form": form})


def _preview(
    request: HttpRequest,
    course: Course,
    rows: Sequence[ListedPerson],
    plan: enrolling.EnrolmentPlan,
    **context: object,
) -> HttpResponse:
    """Shows the plan. The rows travel in the form, so nothing is stored until it is confirmed."""
    shown = {"rows": list(map(astuple, rows)), "absent": [m.user_id for m in plan.absent]}
    context |= {
        "course": course,
        "plan": plan,
        "doubtful": [offer for offer in plan.offers if not offer.likely],
        "likely": [offer for offer in plan.offers if offer.likely],
        "shown": signing.dumps(shown, salt=_salt(course), compress=True),
    }
    return render(request, "courses/preview.html", context)


@require_POST
def confirm(request: HttpRequest, course_id: int) -> HttpResponse:
    course = staff_course(request, course_id, Role.LECTURER)
    try:
        shown = signing.loads(request.POST.get("shown", ""), salt=_salt(course))
    except signing.BadSignature:
        messages.error(request, "That preview could not be read. Upload the class list again.")
        return redirect("upload-class-list", course.pk)
    decisions = {
        (int(found[1]), int(found[2])): answer == "yes"
        for name, answer in request.POST.items()
        if (found := _DECISION.fullmatch(name))
    }
    rows = [ListedPerson(*row) for row in shown["rows"]]
    remove = shown["absent"] if "remove" in request.POST else []
    done = enrolling.enrol(course, signed_in(request), rows, decisions, remove)
    counts = {
        "added": len(done.new),
        "changed": len(done.changed),
        "removed": len(done.absent),
        "left out": len(done.offers) + len(done.faults),
    }
    summary = ", ".join(f"{count} {what}" for what, count in counts.items() if count)
    messages.success(request, f"The class list is saved: {summary or 'it is up to date'}.")
    return redirect("people", course.pk)


def _salt(course: Course) -> str:
    return f"class-list-{course.pk}"
