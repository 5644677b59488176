"""The lecturer's pages for scripts typed up from paper."""

import io

from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import capfirst, slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from checks.errors import InputError
from marking.assignments.access import staff_assignment
from marking.assignments.models import Assignment, Question
from marking.common.paging import PAGE_SIZE, paged
from marking.common.quotes import with_quotes
from marking.courses.access import signed_in
from marking.courses.models import Role
from marking.gradebook.models import ScriptUpload
from marking.gradebook.paper_scripts.forms import ScriptsFileForm, template_rows
from marking.gradebook.paper_scripts.plans import plan
from marking.gradebook.paper_scripts.storing import store
from marking.tabular.writing import CSV_TYPE, XLSX_TYPE, csv_bytes, xlsx_bytes


@never_cache
def paper_scripts(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = _assignment(request, assignment_id)
    questions = list(assignment.questions.select_related("version"))
    question = _chosen(request, questions)
    data, files = (request.POST, request.FILES) if request.method == "POST" else (None, None)
    form = ScriptsFileForm(data, files, question, signed_in(request))
    if form.is_valid():
        return redirect(form.save())
    uploads = ScriptUpload.objects.filter(question=question, scripts_stored__gt=0)
    context = {
        "assignment": assignment,
        "questions": questions,
        "question": question,
        "measured": [step for step in question.problem.steps if step.answer_unit],
        "open_parts": [step for step in question.problem.steps if step.kind.is_marked_by_hand],
        "form": form,
        "page": paged(request, uploads.select_related("by").defer("content")),
    }
    status = 400 if form.errors else 200
    return render(request, "gradebook/paper_scripts.html", context, status=status)


@require_safe
@never_cache
def template(request: HttpRequest, assignment_id: int) -> FileResponse:
    assignment = _assignment(request, assignment_id)
    question = _chosen(request, list(assignment.questions.select_related("version")))
    rows = template_rows(question)
    if request.GET.get("format") == "csv":
        content, kind, ending = csv_bytes(rows), CSV_TYPE, "csv"
    else:
        content, kind, ending = xlsx_bytes({"Scripts": rows}), XLSX_TYPE, "xlsx"
    name = f"{slugify(assignment.title)[:60] or 'scripts'}-q{question.position}.{ending}"
    return FileResponse(io.BytesIO(content), as_attachment=True, filename=name, content_type=kind)


@never_cache
def upload(request: HttpRequest, assignment_id: int, upload_id: int) -> HttpResponse:
    """Preview an uploaded file, or on a POST store its scripts."""
    assignment = _assignment(request, assignment_id)
    uploads = ScriptUpload.objects.filter(question__assignment=assignment)
    found = get_object_or_404(uploads.select_related("question__version"), pk=upload_id)
    found.question.assignment = assignment
    if request.method == "POST":
        try:
            store(found, signed_in(request), request.POST.get("seen", ""))
        except InputError as error:
            messages.error(request, f"Not stored: {with_quotes(str(error))}.")
            return redirect(found)
    if found.stored_at:
        count = f"{found.scripts_stored} script{'s' * (found.scripts_stored != 1)}"
        messages.success(request, f"{count} stored from “{found.name}”. Marks follow in a moment.")
        return redirect("marks", assignment.pk)
    shown = plan(found)
    context = {
        "assignment": assignment,
        "upload": found,
        "plan": shown,
        "notes": [_sentence(note) for note in shown.notes[:PAGE_SIZE]],
        "bad_rows": [_sentence(bad.message) for bad in shown.bad_rows[:PAGE_SIZE]],
        "page": paged(request, shown.scripts),
    }
    return render(request, "gradebook/paper_upload.html", context)


def _assignment(request: HttpRequest, assignment_id: int) -> Assignment:
    assignment = staff_assignment(request, assignment_id, Role.LECTURER)
    if assignment.is_practice:
        raise Http404
    return assignment


def _chosen(request: HttpRequest, questions: list[Question]) -> Question:
    position = request.GET.get("question")
    for question in questions:
        if position in (None, str(question.position)):
            return question
    raise Http404


def _sentence(message: str) -> str:
    return f"{capfirst(with_quotes(message))}{'' if message.endswith('?') else '.'}"
