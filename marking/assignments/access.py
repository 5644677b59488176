"""Finding the assignment that a request names. One that the user may not see is a 404."""

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from marking.assignments.models import Assignment
from marking.assignments.timing import Timetable
from marking.assignments.work import expiry
from marking.courses.access import on_course, signed_in
from marking.courses.models import Role


def staff_assignment(
    request: HttpRequest, assignment_id: int, role: Role | tuple[Role, ...]
) -> Assignment:
    mine = Assignment.objects.filter(on_course(request, role, "course"))
    return get_object_or_404(mine.select_related("course"), pk=assignment_id)


def own_exam(request: HttpRequest, assignment_id: int) -> Timetable:
    """The signed-in student's timetable for an exam. If time is over, collects their work first."""
    student = signed_in(request)
    timetable = Timetable.if_enrolled(assignment_id, student.pk)
    if not (timetable and timetable.assignment.is_exam):
        raise Http404
    timetable = expiry.collect_if_over(timetable, student)
    if timetable.sitting:
        timetable.sitting.student = student
    return timetable
