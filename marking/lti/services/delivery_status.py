"""Says whether each student's mark has reached the LMS, and sends it again on request."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from django.db import transaction
from django.utils import timezone

from marking.assignments.models import Assignment
from marking.assignments.scores.totals import Total, totals
from marking.courses.models import Membership
from marking.lti.models import Column, Delivery
from marking.lti.services import turns
from marking.lti.services.changes import compare_soon
from marking.lti.services.scores import NO_SCORE, Score, recipients, score_for


class DeliveryState(StrEnum):
    SENT = "Sent"
    WAITING = "Waiting to be sent"
    FAILED = "Not sent"
    TAKING_BACK = "Being taken back"
    NOT_TAKEN_BACK = "Not taken back"
    TAKEN_BACK = "Taken back"
    MARKING = "Being marked"
    HELD = "Held until release"
    NO_MARK = "No mark yet"
    UNKNOWN = "Not known in this LMS course"


@dataclass(frozen=True, slots=True)
class DeliveryStatus:
    state: DeliveryState
    delivery: Delivery | None = None


@dataclass(frozen=True, slots=True)
class StudentDeliveries:
    member: Membership
    total: Total
    #: One for each column.
    cells: list[DeliveryStatus]

    @property
    def can_resend(self) -> bool:
        return any(cell.delivery for cell in self.cells)


def lines(
    assignment: Assignment, columns: Sequence[Column], members: Sequence[Membership]
) -> list[StudentDeliveries]:
    """Lists the state of each student's mark in each column.

    It reads the present totals, so a mark that has just changed is not shown as sent.
    """
    users = [member.user for member in members]
    found = [
        StudentDeliveries(m, t, [])
        for m, t in zip(members, totals([assignment], users), strict=True)
    ]
    for column in columns:
        known = set(recipients(column).filter(user__in=users).values_list("user", flat=True))
        rows = column.deliveries.filter(identity__user__in=users).select_related("identity")
        # If a student has two accounts in one LMS, show the one with more failures.
        by_user = {row.identity.user_id: row for row in rows.order_by("failures")}
        for line in found:
            user = line.member.user_id
            cell = (
                _cell(line.total, by_user.get(user))
                if user in known
                else DeliveryStatus(DeliveryState.UNKNOWN)
            )
            line.cells.append(cell)
    return found


def _cell(total: Total, delivery: Delivery | None) -> DeliveryStatus:
    score = score_for(total)
    if score is None:
        return DeliveryStatus(DeliveryState.MARKING)
    if score == NO_SCORE and not (delivery and delivery.stamped_at):
        return DeliveryStatus(
            DeliveryState.NO_MARK if total.timetable.shows_marks else DeliveryState.HELD
        )
    clears = score == NO_SCORE
    if delivery and Score.held_by(delivery) == score:
        if delivery.failure:
            return DeliveryStatus(
                DeliveryState.NOT_TAKEN_BACK if clears else DeliveryState.FAILED, delivery
            )
        if delivery.arrived_at:
            return DeliveryStatus(
                DeliveryState.TAKEN_BACK if clears else DeliveryState.SENT, delivery
            )
    return DeliveryStatus(DeliveryState.TAKING_BACK if clears else DeliveryState.WAITING)


@transaction.atomic
def resend(assignment: Assignment, student_id: int | None = None) -> None:
    """Queues one student's mark again, or everyone's. A mark that is not released is still held."""
    columns = Column.objects.filter(assignment=assignment)
    rows = Delivery.objects.filter(column__in=columns)
    if student_id is not None:
        rows = rows.filter(identity__user=student_id)
    rows.update(due_at=timezone.now(), arrived_at=None, failures=0, failure="")
    compare_soon(columns)
    turns.wake(assignment.course)
