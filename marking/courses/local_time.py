"""Writing a moment in a course's time zone."""

from datetime import datetime

from marking.courses.models import Course


def local(moment: datetime | None, course: Course) -> str:
    """The date and time on the course's clock, with the zone's name."""
    if not moment:
        return ""
    there = moment.astimezone(course.zone)
    return f"{there:%a} {there.day} {there:%b %Y, %H:%M %Z}"
