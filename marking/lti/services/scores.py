"""What an LMS should hold for a student, and who its students are."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Exists, OuterRef, Q, QuerySet

from marking.assignments.models import Marking
from marking.assignments.scores.totals import Total
from marking.courses.models import Identity
from marking.lti.models import Column, Delivery, Listing, Sync

_CANVAS_SUBMISSION = "https://canvas.instructure.com/lti/submission"


@dataclass(frozen=True, slots=True)
class Score:
    """Its fields are a Delivery's."""

    score: float | None = None
    out_of: float = 0
    is_final: bool = False

    @classmethod
    def held_by(cls, delivery: Delivery) -> "Score":
        return cls(delivery.score, delivery.out_of, delivery.is_final)


NO_SCORE = Score()


def score_for(total: Total) -> Score | None:
    """None while the marker is still at it, when the total would be short for a moment."""
    if total.assignment.is_practice or not total.timetable.shows_marks:
        return NO_SCORE
    tries = (try_ for mark in total.marks for try_ in mark.needing_marks)
    if any(try_.status == Marking.Status.WAITING for try_ in tries):
        return None
    if total.score is None or not total.out_of:
        return NO_SCORE
    return Score(total.score, total.out_of, not total.provisional)


def message(score: Score, total: Total, subject: str, stamp: datetime) -> dict[str, object]:
    """The score as Assignment and Grade Services word it."""
    always = {
        "userId": subject,
        "timestamp": _written(stamp),
        # Canvas would count each score as another attempt.
        _CANVAS_SUBMISSION: {"new_submission": False},
    }
    if score.score is None:
        return {**always, "activityProgress": "Initialized", "gradingProgress": "NotReady"}
    # Without this, an LMS takes the work to be as late as its mark.
    times = [mark.counted.received_at for mark in total.marks if mark.counted]
    sitting = total.timetable.sitting
    submitted = max(times, default=sitting.finished_at if sitting else None)
    return {
        **always,
        "scoreGiven": score.score,
        "scoreMaximum": score.out_of,
        "activityProgress": "Completed" if total.submitted_all else "Submitted",
        "gradingProgress": "FullyGraded" if score.is_final else "PendingManual",
        **({"submission": {"submittedAt": _written(submitted)}} if submitted else {}),
    }


def recipients(column: Column) -> QuerySet[Identity]:
    """The course's students whom the platform knows, and anyone who has been sent a mark.

    Where several LMS courses lead to one, a student whom only the others list is left to them,
    once this one's own list has been read.
    """
    context = column.context
    listed = Listing.objects.filter(identity=OuterRef("pk"), state=Listing.State.LISTED)
    here = Exists(listed.filter(context=context))
    anywhere = Exists(listed.filter(context__course=context.course_id))
    is_read = Exists(Sync.objects.filter(context=context, finished_at__isnull=False))
    students = Q(user__in=context.course.students().values("pk")) & (here | ~anywhere | ~is_read)
    sent = Q(pk__in=column.deliveries.exclude(stamped_at=None).values("identity"))
    known = Identity.objects.filter(students | sent, issuer=context.platform.issuer)
    return known.select_related("user")


def _written(moment: datetime) -> str:
    return moment.isoformat(timespec="milliseconds")
