"""Keeping practice from giving away the key of a student's homework or exam."""

from marking.assignments.models import Assignment, Attempt, Mode, Question
from marking.assignments.timing import timetables

WITHHELD = "These givens cannot be checked or solved here at present. Draw a new variant."


def is_withheld(attempt: Attempt) -> bool:
    """Whether checking or solving this practice attempt would give away a homework or exam key."""
    return attempt.variant.givens in reserved_givens(attempt)


def reserved_givens(attempt: Attempt) -> list[dict[str, str]]:
    """The givens of the student's homework and exams whose solutions they may not yet see.

    Givens are compared, and not problems, so that another version or a copy gives no key either.
    """
    student = attempt.student_id
    counting = Question.objects.exclude(assignment__mode=Mode.PRACTICE)
    if not attempt.variant.givens:
        counting = counting.filter(version=attempt.question.version_id)
    fixed = counting.filter(
        assignment__course__memberships__user=student, fixed_variant__isnull=False
    )
    own = counting.filter(attempts__student=student)
    found = [
        *fixed.values_list("assignment", "fixed_variant__givens"),
        *own.values_list("assignment", "attempts__variant__givens"),
    ]
    assignments = Assignment.objects.filter(pk__in={pk for pk, _ in found})
    times = timetables(list(assignments.select_related("course")), [student])
    return [givens for pk, givens in found if not times[pk, student].released]
