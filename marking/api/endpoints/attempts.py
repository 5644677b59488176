"""A student's own variant of a question, and what is saved of their answers."""

import logging

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Router
from pydantic import BaseModel, Field

from checks.errors import InputError
from marking.api import answering
from marking.api.authentication import UNCOUNTED
from marking.api.inputs import Answers, Body, DecimalMark, Id, answers_to
from marking.api.sheets import Sheet, sheet_of
from marking.assignments import models
from marking.assignments.pages.scripts import Script
from marking.assignments.timing import Timetable
from marking.assignments.views.answering import own_attempt, shows_question
from marking.assignments.work import expiry, practice
from marking.assignments.work.attempts import open_attempt
from marking.assignments.work.readings import readings
from marking.assignments.work.submissions import why_out_of_time
from marking.common.throttles import VARIANTS
from marking.courses.access import signed_in

router = Router(tags=["Answering"])
logger = logging.getLogger(__name__)


class AnswersToSave(Body):
    answers: Answers
    decimal_mark: DecimalMark = "point"
    revision: int = Field(
        ge=0, le=2**48, strict=True, description="That of the saved answers that these replace."
    )


class Reading(BaseModel):
    ok: bool
    message: str


class Saved(BaseModel):
    answers: dict[str, str]
    decimal_mark: str
    revision: int
    readings: dict[str, Reading] = Field(
        description="How each number or formula is read. It does not say whether it is right."
    )


class Rules(BaseModel):
    """What the question page says of the marking. A step's note may set its own."""

    figures: int | None = Field(description="The fewest significant figures that earn a mark.")
    tolerance: str = Field(description="Such as `2%`. Empty is 1%.")
    follow_through_percent: int = Field(description="Earned by the right method on a wrong value.")


class Attempt(BaseModel):
    id: int
    question_id: int
    sheet: Sheet
    rules: Rules
    saved: Saved
    closed: str = Field(description="Why nothing more is taken. Empty while it is open.")
    tries_left: int | None
    next_try_costs_percent: int = Field(description="Of the marks that it adds, if made now.")


@router.get("/questions/{int:question_id}/attempt", response=Attempt, url_name="api-attempt")
def get_attempt(request: HttpRequest, question_id: Id) -> Attempt:
    """Your variant of a question, which is drawn the first time that you ask. For students."""
    student = signed_in(request)
    question = get_object_or_404(models.Question.objects.select_related("version"), pk=question_id)
    timetable = Timetable.if_enrolled(question.assignment_id, student.pk)
    if timetable is None:
        raise Http404
    question.assignment = timetable.assignment
    timetable = expiry.collect_if_over(timetable, student)
    if not shows_question(timetable):
        raise InputError(why_out_of_time(timetable))
    try:
        attempt = open_attempt(question, student)
        sheet = sheet_of(attempt.restore())
    except InputError as error:
        # The cause may quote the problem's formulas.
        logger.error("question %s could not be opened: %s", question_id, error)
        raise InputError("No variant could be drawn for you. Tell your lecturer.") from None
    script = Script.for_student(attempt, attempt.draft.answers, attempt.draft.read_with, timetable)
    return Attempt(
        id=attempt.pk,
        question_id=question.pk,
        sheet=sheet,
        rules=Rules.model_validate(timetable.assignment, from_attributes=True),
        saved=_saved(attempt),
        closed=script.closed,
        tries_left=script.tries_left,
        next_try_costs_percent=script.next_cost,
    )


@router.post(
    "/attempts/{int:attempt_id}/answers", response=Saved, url_name="api-save", auth=UNCOUNTED
)
def save_answers(request: HttpRequest, attempt_id: Id, body: AnswersToSave) -> Saved:
    """Replaces all the saved answers, and uses no try until they are handed in at closing."""
    attempt = own_attempt(request, attempt_id)
    answers = answers_to(attempt.question.problem, body.answers, "answers")
    answering.save(attempt, answers, body.decimal_mark, body.revision)
    return _saved(attempt)


@router.post("/attempts/{int:attempt_id}/new-variant", response=Attempt, url_name="api-new-variant")
def draw_new_variant(request: HttpRequest, attempt_id: Id) -> Attempt:
    """In practice, starts another attempt on new givens."""
    attempt = own_attempt(request, attempt_id)
    VARIANTS.spend(attempt.student_id)
    practice.draw_again(attempt)
    return get_attempt(request, attempt.question_id)


def _saved(attempt: models.Attempt) -> Saved:
    draft = attempt.draft
    read = readings(attempt.question.problem, draft.answers, draft.read_with)
    return Saved(
        answers=draft.answers,
        decimal_mark=draft.read_with,
        revision=draft.revision,
        readings={step: Reading(ok=ok, message=message) for step, (ok, message) in read.items()},
    )
