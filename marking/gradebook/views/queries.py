"""A student's side of a query. It has a page of its own, so no typed answer is put at risk."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from checks.errors import InputError
from marking.assignments.models import Submission
from marking.assignments.pages.scripts import Script
from marking.assignments.timing import Timetable
from marking.courses.access import on_course, signed_in
from marking.courses.models import Role
from marking.gradebook import queries


@never_cache
def query(request: HttpRequest, submission_id: int, step: str) -> HttpResponse:
    student = signed_in(request)
    taken = on_course(request, Role.STUDENT, "attempt__question__assignment__course")
    submission = get_object_or_404(Submission, taken, attempt__student=student, pk=submission_id)
    question = submission.attempt.question
    timetable = Timetable.of(question.assignment, student)
    if not queries.may_query(timetable):
        raise Http404
    script = Script.for_student(submission.attempt, {}, student.decimal_mark, timetable, submission)
    row = next((row for row in script.rows if row.step.id == step), None)
    if row is None:
        raise Http404
    text, error = request.POST.get("text", ""), ""
    if request.method == "POST":
        try:
            queries.ask(submission, step, text)
        except InputError as refusal:
            error = str(refusal)
        else:
            messages.success(request, "Your query is sent. The reply will appear at the step.")
            return redirect("query", submission.pk, step)
    context = {
        "question": question,
        "script": script,
        "row": row,
        "text": text,
        "error": error,
    }
    return render(request, "gradebook/query.html", context, status=422 if error else 200)


@require_POST
def read_reply(request: HttpRequest, query_id: int) -> HttpResponse:
    query = get_object_or_404(queries.replies_to(signed_in(request)), pk=query_id)
    query.reply_read = True
    query.save(update_fields=["reply_read"])
    return redirect(f"{query.submission.attempt.question.get_absolute_url()}#step-{query.step}")
