"""Downloading marks as files, which only a lecturer may do."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from marking.assignments.access import staff_assignment
from marking.assignments.models import Assignment
from marking.courses.access import staff_course
from marking.courses.models import Course, Role
from marking.gradebook.exports import steps, students
from marking.gradebook.exports.forms import GradebookFileForm
from marking.tabular.writing import CSV_TYPE, XLSX_TYPE, Rows, csv_bytes, xlsx_bytes

_TABLES = {"student": students.by_student, "step": steps.by_step}


@require_safe
@never_cache
def export(request: HttpRequest, assignment_id: int) -> HttpResponse:
    return export_page(
        request, staff_assignment(request, assignment_id, Role.LECTURER), GradebookFileForm()
    )


def export_page(
    request: HttpRequest, assignment: Assignment, form: GradebookFileForm
) -> HttpResponse:
    totals = [row.totals[0] for row in students.whole_class(assignment.course, [assignment])]
    context = {
        "assignment": assignment,
        "form": form,
        "students": len(totals),
        "with_total": sum(total.score is not None for total in totals),
        "provisional": sum(total.provisional for total in totals),
    }
    return render(request, "gradebook/export.html", context)


@require_safe
@never_cache
def export_file(request: HttpRequest, assignment_id: int, by: str, kind: str) -> HttpResponse:
    assignment = staff_assignment(request, assignment_id, Role.LECTURER)
    if by not in _TABLES:
        raise Http404
    return _table(_TABLES[by](assignment), assignment.course, f"{assignment} by {by}", kind)


@require_safe
@never_cache
def export_course(request: HttpRequest, course_id: int) -> HttpResponse:
    course = staff_course(request, course_id, Role.LECTURER)
    assignments = students.counted_assignments(course)
    rows = students.whole_class(course, assignments)
    provisional = [sum(r.totals[at].provisional for r in rows) for at in range(len(assignments))]
    context = {
        "course": course,
        "assignments": assignments,
        "provisional": [pair for pair in zip(assignments, provisional, strict=True) if pair[1]],
    }
    return render(request, "gradebook/export_course.html", context)


@require_safe
@never_cache
def export_course_file(request: HttpRequest, course_id: int, kind: str) -> HttpResponse:
    course = staff_course(request, course_id, Role.LECTURER)
    return _table(students.over_course(course), course, "gradebook", kind)


def download(content: bytes, course: Course, title: str, kind: str = "csv") -> HttpResponse:
    name = slugify(f"{course.code or course.title[:40]} {title}", allow_unicode=True)
    disposition = content_disposition_header(True, f"{name[-100:]}.{kind}") or ""
    content_type = CSV_TYPE if kind == "csv" else XLSX_TYPE
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def _table(rows: Rows, course: Course, title: str, kind: str) -> HttpResponse:
    if kind not in ("csv", "xlsx"):
        raise Http404
    content = csv_bytes(rows) if kind == "csv" else xlsx_bytes({"Marks": rows})
    return download(content, course, title, kind)
