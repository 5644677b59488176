"""Recording changes to a course and its people in the audit trail."""

from datetime import datetime

from marking.audit.models import Change
from marking.audit.recording import record
from marking.courses.models import Course, Membership, User


def zone_changed(course: Course, zone: str, by: User) -> None:
    """Records a change of time zone, which matters because days late are counted in it."""
    if zone != course.time_zone:
        record(
            course, Change.Kind.SETTING, by, what="Time zone", before=course.time_zone, after=zone
        )


def extra_time_changed(member: Membership, percent: int, by: User, reason: str) -> None:
    if percent != member.extra_time_percent:
        change = {"before": f"{member.extra_time_percent}%", "after": f"{percent}%"}
        about = {"student_id": member.user_id, "what": "Every exam", "reason": reason}
        record(member.course, Change.Kind.EXTRA_TIME, by, **about, **change)


def student_erased(course: Course, by: User | None) -> None:
    record(course, Change.Kind.ERASURE, by, what="One student’s account, work and marks")


def worded(value: object, course: Course, unit: str = "") -> str:
    if isinstance(value, datetime):
        return f"{value.astimezone(course.zone):%Y-%m-%d %H:%M %Z}"
    return "none" if value in (None, "") else f"{value}{unit}"
