"""Filling in a gradebook file: upload it, choose a column, check the preview, download it."""

import re

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from checks.errors import InputError
from marking.assignments.access import staff_assignment
from marking.assignments.models import Assignment
from marking.common.paging import PAGE_SIZE
from marking.courses.models import Role
from marking.gradebook.exports.forms import ColumnForm, GradebookFileForm, carried_gradebook
from marking.gradebook.exports.lms.filling import FilledRow, Filling
from marking.gradebook.exports.lms.gradebooks import Gradebook
from marking.gradebook.exports.students import for_lms
from marking.gradebook.views.exports import download, export_page


@never_cache
def fill_in(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = staff_assignment(request, assignment_id, Role.LECTURER)
    if request.method != "POST":
        return redirect("export", assignment.pk)
    upload = GradebookFileForm(request.POST, request.FILES)
    carried = request.POST.get("carried", "")
    try:
        if upload.is_valid():
            carried = upload.carried(assignment)
        elif not carried:
            return export_page(request, assignment, upload)
        book = carried_gradebook(carried, assignment)
    except InputError as error:
        upload.errors.clear()
        upload.add_error("file", str(error))
        return export_page(request, assignment, upload)

    form = ColumnForm(None if upload.is_valid() else request.POST, book, assignment)
    context = {"assignment": assignment, "book": book, "form": form, "carried": carried}
    if not form.is_valid() or "back" in request.POST:
        return render(request, "gradebook/fill_column.html", context)
    return _preview(request, assignment, book, form, context)


def _preview(
    request: HttpRequest,
    assignment: Assignment,
    book: Gradebook,
    form: ColumnForm,
    context: dict[str, object],
) -> HttpResponse:
    students = for_lms(assignment)
    out_of = students[0].out_of if students else 0
    confirmed = set(map(int, re.findall("[0-9]{1,9}", " ".join(request.POST.getlist("confirmed")))))
    if "confirm_all" in request.POST:
        confirmed = {person.listed.row for person in book.people}
    filling = Filling(book, form.chosen(out_of), students, confirmed)
    if "download" in request.POST:
        try:
            return download(filling.file(), assignment.course, f"{assignment} for {book.lms}")
        except InputError as error:
            context["error"] = str(error)

    lines = sorted(filling.lines, key=_urgency)
    page = Paginator(lines, PAGE_SIZE).get_page(request.POST.get("page"))
    filled = [line for line in lines if line.mark is not None]
    doubted = {line.person.listed.row for line in lines if line.person and line.doubt}
    on_page = {line.person.listed.row for line in page if line.person}
    context |= {
        "filling": filling,
        "page": page,
        "out_of": out_of,
        "filled": len(filled),
        "replaced": sum(line.replaces for line in filled),
        "provisional": sum(line.student.provisional for line in filled if line.student),
        "unmatched": sum(line.student is None for line in lines),
        "missing": sum(map(_is_lost, lines)),
        "doubted": len(doubted),
        "unconfirmed": len(doubted - confirmed),
        "confirmed_elsewhere": " ".join(map(str, doubted & confirmed - on_page)),
    }
    return render(request, "gradebook/fill_preview.html", context)


def _is_lost(line: FilledRow) -> bool:
    """Whether a student's total cannot reach the LMS."""
    has_total = line.student is not None and line.student.total is not None
    return has_total and line.mark is None and not line.doubt


def _urgency(line: FilledRow) -> tuple[bool, ...]:
    """The preview's sort key. Confirming a match does not change it, so no row changes page."""
    if line.doubt:
        return (False,)
    return True, not _is_lost(line), line.student is not None, not line.replaces, line.mark is None
