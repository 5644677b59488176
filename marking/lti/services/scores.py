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
    """What an LMS should hold for one student. A Delivery has the same fields."""

    score: float | None = None
    out_of: float = 0
    is_final: bool = False

    @classmethod
    def held_by(cls, delivery: Delivery) -> "Score":
        return cls(delivery.score, delivery.out_of, delivery.is_final)


NO_SCORE = Score()


def score_for(total: Total) -> Score | None:
    """The score to send for a total.

    None while a submission waits, as the total would be too low.
    """
    if total.assignment.is_practice or not total.timetable.shows_marks:
        return NO_SCORE
    tries = (try_ for mark in total.marks for try_ in mark.needing_marks)
    if any(try_.status == Marking.Status.WAITING for try_ in tries):
        return None
    if total.score is None or not total.out_of:
        return NO_SCORE
    return Score(total.score, total.out_of, not total.provisional)


def message(score: Score, total: Total, subject: str, stamp: datetime) -> dict[str, object]:
    """Builds the JSON of a score for LTI's Assignment and Grade Services."""
    always = {
        "userId": subject,
        "timestamp": _written(stamp),
        # Canvas would count each score as another attempt.
        _CANVAS_SUBMISSION: {"new_submission": False},
    }
    if score.score is None:
        return {**always, "activityProgress": "Initialized", "gradingProgress": "NotReady"}
    # Without this, an LMS takes the work to have been handed in when its mark arrived.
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
    """Lists the course's students whom the platform knows, and anyone who has been sent a mark.

    Several LMS courses may be connected to one course. Once this one's class list has been read, a
    student who is only on the others' lists is left out.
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
