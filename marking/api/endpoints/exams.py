"""Starting an exam and handing it in. In between, its answers are saved like any others."""

from datetime import datetime

from django.http import HttpRequest
from ninja import Router
from pydantic import BaseModel, Field

from checks.errors import InputError
from marking.api.authentication import UNCOUNTED
from marking.api.endpoints.courses import Assignment, get_assignment
from marking.api.inputs import Body, Id
from marking.assignments.access import own_exam
from marking.assignments.models import Sitting
from marking.assignments.pages.outlines import outline_paper
from marking.assignments.work import sittings
from marking.assignments.work.answer_form import storable
from marking.assignments.work.receipts import exam_reference
from marking.courses.access import signed_in

router = Router(tags=["Exams"])


class Start(Body):
    access_code: str = Field("", max_length=200)


class Receipt(BaseModel):
    reference: str = Field(description="As on the receipt page.")
    finished_at: datetime
    ending: Sitting.Ending
    submission_ids: list[int] = Field(description="One for each question that you opened.")


@router.post(
    "/assignments/{int:assignment_id}/start", response=Assignment, url_name="api-start-exam"
)
def start_exam(request: HttpRequest, assignment_id: Id, body: Start) -> Assignment:
    """Starts your clock, unless it is running already."""
    exam = own_exam(request, assignment_id).assignment
    sittings.start(exam, signed_in(request), storable(body.access_code))
    return get_assignment(request, assignment_id)


@router.post(
    "/assignments/{int:assignment_id}/hand-in",
    response=Receipt,
    url_name="api-hand-in",
    auth=UNCOUNTED,
)
def hand_in(request: HttpRequest, assignment_id: Id) -> Receipt:
    """Hands in the saved answers to every question. A second call gives the same receipt."""
    timetable = own_exam(request, assignment_id)
    if (sitting := timetable.sitting) is None:
        raise InputError("You have not started this exam.")
    sittings.finish(sitting, Sitting.Ending.SUBMITTED)
    assert sitting.finished_at
    paper = outline_paper(timetable, sitting)
    handed_in = [script.submission for _, script in paper if script and script.submission]
    return Receipt(
        reference=exam_reference(sitting, handed_in),
        finished_at=sitting.finished_at,
        ending=Sitting.Ending(sitting.ending),
        submission_ids=[submission.pk for submission in handed_in],
    )
