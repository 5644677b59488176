"""What every button of the question page shares: saving its form, and showing the page again."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import BadRequest
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.http import require_POST

from checks.errors import InputError
from marking.assignments.models import Attempt
from marking.assignments.pages.scripts import Script
from marking.assignments.timing import Timetable
from marking.assignments.work.answer_form import StampForm, typed_answers
from marking.assignments.work.drafts import Closed, SaveStamp, StaleSave, TooLong, save_draft
from marking.assignments.work.submissions import why_closed
from marking.common.prepared import Prepared, Slot
from marking.courses.access import signed_in, studied_by
from marking.courses.models import DecimalMark

View = Callable[..., HttpResponse]


@dataclass(frozen=True, slots=True)
class Posted:
    """The answers that the question page posted, and why saving them was refused, if it was."""

    attempt: Attempt
    answers: Mapping[str, str]
    decimal_mark: str
    #: The stamp for the page's next save.
    stamp: SaveStamp
    timetable: Timetable
    refusal: InputError | None

    @property
    def status(self) -> int:
        return 200 if self.refusal is None else 413 if isinstance(self.refusal, TooLong) else 409

    def script(self) -> Script:
        return Script.for_student(self.attempt, self.answers, self.decimal_mark, self.timetable)


def takes_answers(view: View) -> View:
    """Decorate a view that the question page's form posts to.

    If the session or the CSRF token has lapsed, the student is shown their answers to send again,
    so that none is lost.
    """
    protected = csrf_protect(view)

    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponse:
        if request.user.is_authenticated:
            response = protected(request, **arguments)
            if response.status_code != 403:
                return response
        return _not_saved(request, 403, attempt_id=arguments.get("attempt_id"))

    return login_not_required(csrf_exempt(require_POST(never_cache(guarded))))


def save_and_show(
    request: HttpRequest,
    attempt_id: int,
    act: Callable[[Posted], HttpResponse | None],
    *,
    anchor: str = "",
    updates: str = "assignments/_updates.html",
) -> HttpResponse:
    """Save the posted answers, `act` on them if the question is open, and show the result.

    `act` runs under the lock that hand-in takes. It may raise InputError, which the page shows, or
    return a response of its own. The page's JavaScript is sent the template `updates`, and a plain
    form is redirected to `anchor`.
    """
    with transaction.atomic():
        posted = save_posted(request, attempt_id)
        attempt = posted.attempt
        if posted.refusal:
            return refuse(request, posted, f"Not saved. {posted.refusal}", posted.status)
        if why := why_closed(attempt, posted.timetable):
            return refuse(request, posted, why)
        try:
            with transaction.atomic():
                response = act(posted)
        except InputError as error:
            attempt.draft.refresh_from_db()
            return refuse(request, posted, str(error))
    if response:
        return response
    if not from_javascript(request):
        return redirect(attempt.question.get_absolute_url() + (anchor and f"#{anchor}"))
    attempt.draft.refresh_from_db()
    return render(request, updates, page_context(posted.script(), posted.stamp))


@Prepared
def _own_attempt(attempt: Slot, student: Slot) -> QuerySet[Attempt]:
    enrolled = studied_by(student, "question__assignment__course")
    mine = Attempt.objects.filter(enrolled, pk=attempt, student=student)
    related = mine.select_related("question__version", "question__assignment")
    return related.defer("question__version__text")


def own_attempt(request: HttpRequest, attempt_id: int) -> Attempt:
    attempt = _own_attempt.first(attempt_id, signed_in(request).pk)
    if attempt is None:
        raise Http404
    attempt.student = signed_in(request)
    return attempt


def save_posted(request: HttpRequest, attempt_id: int) -> Posted:
    """Save the posted answers as the draft. A refusal is returned in the result, not raised."""
    attempt, form = own_attempt(request, attempt_id), StampForm(request.POST)
    if not form.is_valid():
        raise BadRequest(f"bad or missing fields: {', '.join(form.errors)}")
    answers = typed_answers(request.POST, attempt.question.problem.steps)
    decimal_mark, stamp, student = form.cleaned_data["decimal_mark"], form.stamp(), attempt.student
    if (overwrite := form.cleaned_data["overwrite"]) is not None:
        stamp = replace(stamp, base=overwrite)
    refusal = None
    try:
        timetable = save_draft(attempt, answers, decimal_mark, stamp)
    except InputError as error:
        timetable = Timetable.of(attempt.question.assignment, student)
        # A page's fetches can arrive out of order. That is no error: its later answers are stored.
        passed = from_javascript(request) and attempt.draft.writer == stamp.writer
        refusal = None if passed and isinstance(error, StaleSave) else error
    else:
        if student.decimal_mark != decimal_mark:
            student.decimal_mark = decimal_mark
            student.save(update_fields=["decimal_mark"])
    stamp = replace(stamp, sequence=stamp.sequence + 1)
    return Posted(attempt, answers, decimal_mark, stamp, timetable, refusal)


def from_javascript(request: HttpRequest) -> bool:
    """Whether the page's JavaScript sent the request, and not a plain form."""
    return request.headers.get("X-Requested-With") == "fetch"


def shows_question(timetable: Timetable) -> bool:
    """Whether the student may see the questions. After an exam, they are hidden until release."""
    if timetable.assignment.is_exam and timetable.has_ended and not timetable.released:
        return False
    return timetable.has_begun


def refuse(request: HttpRequest, posted: Posted, why: str, status: int = 409) -> HttpResponse:
    """Respond with the reason for a refusal, keeping what the student typed."""
    if from_javascript(request):
        context = {"refusal": why, "question": posted.attempt.question}
        closed = why_closed(posted.attempt, posted.timetable)
        return render(
            request, "assignments/_notice.html", context | {"closed": closed}, status=status
        )
    if isinstance(posted.refusal, Closed) or not shows_question(posted.timetable):
        return _not_saved(request, status, refusal=why, question=posted.attempt.question)
    overtaken = isinstance(posted.refusal, StaleSave)
    return show(request, posted.script(), posted.stamp, status, refusal=why, overtaken=overtaken)


def show(
    request: HttpRequest, script: Script, stamp: SaveStamp, status: int = 200, **notices: object
) -> HttpResponse:
    """Render the whole question page or, for its JavaScript, only the pieces that change."""
    context = page_context(script, stamp) | notices
    if from_javascript(request):
        return render(request, "assignments/_updates.html", context, status=status)
    questions, position = script.assignment.paper(), script.attempt.question.position
    context["questions"] = questions
    context["next_question"] = next((q for q in questions if q.position > position), None)
    name = "question" if script.is_open else "closed"
    return render(request, f"assignments/{name}.html", context, status=status)


def page_context(script: Script, stamp: SaveStamp) -> dict[str, object]:
    return {
        "script": script,
        "sheet": script.sheet,
        "parts": script.parts,
        "question": script.attempt.question,
        "assignment": script.assignment,
        "course": script.assignment.course,
        "timetable": script.timetable,
        "stamp": stamp,
        "decimal_marks": DecimalMark.choices,
        "csrf_cookie": settings.CSRF_COOKIE_NAME,
    }


def _not_saved(request: HttpRequest, status: int, **context: object) -> HttpResponse:
    typed = [
        (name.removeprefix("answer-"), text)
        for name, text in request.POST.items()
        if name.startswith("answer-") and text
    ]
    # Another site's form gets no button that would send its answers in the student's name.
    ours = request.headers.get("Sec-Fetch-Site", "same-origin") == "same-origin"
    names = ("writer", "base", "sequence", "decimal_mark") if ours else ()
    stamp = [(name, request.POST.get(name, "")) for name in names]
    context |= {"answers": typed, "stamp_fields": stamp}
    return render(request, "assignments/not_saved.html", context, status=status)
