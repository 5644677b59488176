"""The exports with a row for each student: for one assignment, or for a whole course."""

from collections.abc import Iterator, Sequence

from marking.assignments.models import Assignment, Mode, Sitting
from marking.assignments.scores.scoring import rounded
from marking.assignments.scores.totals import Total, course_maximum
from marking.courses.models import Course, Membership
from marking.gradebook.exports.lms.row_matching import StudentMark
from marking.gradebook.tables import StudentTotals, late_attempts, student_totals
from marking.tabular.writing import Cell

IDENTITY = ["Student number", "Username", "Email", "Last name", "First name"]


def whole_class(course: Course, assignments: Sequence[Assignment]) -> list[StudentTotals]:
    return student_totals(assignments, list(course.class_list()))


def counted_assignments(course: Course) -> list[Assignment]:
    return list(course.assignments.exclude(mode=Mode.PRACTICE))


def identity(member: Membership) -> list[str]:
    """A student's `IDENTITY` cells, from the class list, which is how the university knows them."""
    user = member.user
    username, email = member.listed_username or user.username, member.listed_email or user.email
    return [member.student_number, username, email, user.last_name, user.first_name]


def by_student(assignment: Assignment) -> Iterator[list[Cell]]:
    questions = list(assignment.questions.select_related("version"))
    yield [
        *IDENTITY,
        *(f"Q{q.position} {q.version.title} (of {rounded(q.out_of):g})" for q in questions),
        *("Total", "Out of", "Status"),
    ]
    rows = whole_class(assignment.course, [assignment])
    late = late_attempts(rows)
    for row in rows:
        [total] = row.totals
        marks = [mark.score for mark in total.marks]
        yield [*identity(row.member), *marks, total.score, total.out_of, _status(total, late)]


def over_course(course: Course) -> Iterator[list[Cell]]:
    rows = whole_class(course, counted_assignments(course))
    late = late_attempts(rows)
    first = rows[0].totals if rows else []
    titles = [f"{total.assignment} (of {total.out_of:g})" for total in first]
    out_of = course_maximum(first)
    yield [*IDENTITY, *titles, "Total", "Out of", "Provisional", "Late"]
    for row in rows:
        yield [
            *identity(row.member),
            *(total.score for total in row.totals),
            *(row.score, out_of),
            "; ".join(total.assignment.title for total in row.totals if total.provisional),
            "; ".join(total.assignment.title for total in row.totals if _is_late(total, late)),
        ]


def for_lms(assignment: Assignment) -> list[StudentMark]:
    students = []
    for row in whole_class(assignment.course, [assignment]):
        member, [total] = row.member, row.totals
        number, username, email, *_ = identity(member)
        students.append(
            StudentMark(
                name=str(member.user),
                number=number,
                logins=(username, email),
                total=total.score,
                out_of=total.out_of,
                provisional=total.provisional,
                self_declared=member.self_declared,
            )
        )
    return students


def _status(total: Total, late: set[int | None]) -> str:
    sitting = total.timetable.sitting
    if total.submitted_all:
        ran_out = sitting and sitting.ending == Sitting.Ending.EXPIRED
        words = ["submitted when time ran out" if ran_out else "submitted"]
    elif total.submitted_part:
        words = ["part submitted"]
    else:
        started = sitting or any(mark.attempt_id for mark in total.marks)
        words = ["started" if started else "no work"]
    return ", ".join(words + ["late"] * _is_late(total, late) + ["provisional"] * total.provisional)


def _is_late(total: Total, late: set[int | None]) -> bool:
    return any(mark.attempt_id in late for mark in total.marks)
