"""The question page. Its script and its plain form post to the same views."""

from collections.abc import Mapping
from uuid import uuid4

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from checks.errors import InputError
from marking.assignments import submissions
from marking.assignments.attempts import open_attempt
from marking.assignments.drafts import Stamp, save_draft
from marking.assignments.forms import MAX_STORED_LENGTH, StampForm, typed_answers
from marking.assignments.models import Attempt, Marking, Question
from marking.assignments.scripts import Script, readings
from marking.courses.access import on_course, signed_in
from marking.courses.models import DecimalMark, Role

TOO_LONG = f"An answer is longer than {MAX_STORED_LENGTH:,} characters. Shorten it to go on."
OVERTAKEN = "Newer answers were saved from another tab or device."


@require_safe
@never_cache
def question(request: HttpRequest, question_id: int) -> HttpResponse:
    mine = Question.objects.filter(on_course(request, Role.STUDENT, "assignment__course"))
    attempt = open_attempt(get_object_or_404(mine, pk=question_id), signed_in(request))
    draft = attempt.draft
    script = Script.for_student(attempt, draft.answers, signed_in(request).decimal_mark)
    return _page(request, script, Stamp(uuid4(), draft.revision, 1))


@login_not_required
@require_POST
@never_cache
def save(request: HttpRequest, attempt_id: int) -> HttpResponse:
    if not request.user.is_authenticated:
        return _signed_out(request)
    attempt = _own_attempt(request, attempt_id)
    answers, decimal_mark, stamp = _posted(request, attempt)
    status, error = _save(request, attempt, answers, decimal_mark, stamp)
    if _from_script(request):
        read = readings(attempt.variant.version.problem, answers, decimal_mark)
        reply = {
            "error": error,
            "closed": attempt.question.assignment.why_closed(attempt.submissions.count()),
            "readings": {id_: {"ok": r.ok, "message": r.message} for id_, r in read.items()},
        }
        overtaken = {"revision": attempt.draft.revision} if error == OVERTAKEN else {}
        return JsonResponse(reply | overtaken, status=status)
    if error:
        script = Script.for_student(attempt, answers, decimal_mark)
        return _page(request, script, stamp, status, refusal=f"Not saved. {error}")
    return redirect(attempt.question)


@login_not_required
@require_POST
@never_cache
def submit(request: HttpRequest, attempt_id: int) -> HttpResponse:
    if not request.user.is_authenticated:
        return _signed_out(request)
    attempt = _own_attempt(request, attempt_id)
    answers, decimal_mark, stamp = _posted(request, attempt)
    _, error = _save(request, attempt, answers, decimal_mark, stamp)
    script = Script.for_student(attempt, answers, decimal_mark)
    repeat = script.submission is not None and script.submission.holds(answers, decimal_mark)
    next_stamp = Stamp(stamp.writer, stamp.base, stamp.sequence + 1)
    try:
        if error == TOO_LONG:
            raise InputError(error)
        doubts = script.blank or script.unreadable or error
        if doubts and script.is_open and not repeat and "confirmed" not in request.POST:
            return _page(request, script, next_stamp, 422, warning=True, overtaken=bool(error))
        submissions.submit(attempt, answers, decimal_mark)
    except InputError as refusal:
        return _page(request, script, next_stamp, 409, refusal=f"Not submitted. {refusal}")
    if _from_script(request):
        return _page(
            request, Script.for_student(attempt, answers, decimal_mark), next_stamp, repeat=repeat
        )
    return redirect(f"{attempt.question.get_absolute_url()}#summary")


@require_safe
@never_cache
def outcome(request: HttpRequest, attempt_id: int) -> HttpResponse:
    """Polled after a submission: no content while it waits, then the marks."""
    attempt = _own_attempt(request, attempt_id)
    script = Script.for_student(attempt, attempt.draft.answers, signed_in(request).decimal_mark)
    if script.marking and script.marking.status == Marking.Status.WAITING:
        return HttpResponse(status=204)
    return render(request, "assignments/_updates.html", {"script": script})


def _signed_out(request: HttpRequest) -> HttpResponse:
    """A redirect to the sign-in page would drop the answers of a browser without scripts."""
    typed = [(k.removeprefix("answer-"), v) for k, v in request.POST.items() if "answer-" in k]
    return render(request, "assignments/signed_out.html", {"answers": typed}, status=403)


def _own_attempt(request: HttpRequest, attempt_id: int) -> Attempt:
    mine = Attempt.objects.filter(
        on_course(request, Role.STUDENT, "question__assignment__course"), student=signed_in(request)
    )
    related = mine.select_related("variant__version", "question__assignment")
    return get_object_or_404(related, pk=attempt_id)


def _posted(request: HttpRequest, attempt: Attempt) -> tuple[dict[str, str], str, Stamp]:
    form = StampForm(request.POST)
    if not form.is_valid():
        raise BadRequest(f"bad or missing fields: {', '.join(form.errors)}")
    answers = typed_answers(request.POST, attempt.variant.version.problem.steps)
    return answers, form.cleaned_data["decimal_mark"], form.stamp()


def _save(
    request: HttpRequest,
    attempt: Attempt,
    answers: Mapping[str, str],
    decimal_mark: str,
    stamp: Stamp,
) -> tuple[int, str]:
    """Save the draft and the decimal mark. Returns an HTTP status, and why not if they were not."""
    if any(len(text) > MAX_STORED_LENGTH for text in answers.values()):
        return 413, TOO_LONG
    if not save_draft(attempt, answers, stamp) and attempt.draft.answers != answers:
        # A script's requests can pass each other, and then its own later answers are stored.
        passed = _from_script(request) and attempt.draft.writer == stamp.writer
        return (200, "") if passed else (409, OVERTAKEN)
    student = signed_in(request)
    if student.decimal_mark != decimal_mark:
        student.decimal_mark = decimal_mark
        student.save(update_fields=["decimal_mark"])
    return 200, ""


def _from_script(request: HttpRequest) -> bool:
    return request.headers.get("X-Requested-With") == "fetch"


def _page(
    request: HttpRequest, script: Script, stamp: Stamp, status: int = 200, **notices: object
) -> HttpResponse:
    """The whole page, or for its script only the pieces that change."""
    context = {
        "script": script,
        "sheet": script.sheet,
        "parts": script.parts,
        "question": script.attempt.question,
        "stamp": stamp,
        "decimal_marks": DecimalMark.choices,
        "csrf_cookie": settings.CSRF_COOKIE_NAME,
    }
    name = "_updates" if _from_script(request) else "question" if script.is_open else "closed"
    return render(request, f"assignments/{name}.html", context | notices, status=status)
