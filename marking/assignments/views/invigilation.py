"""The page that staff watch during an exam."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from marking.assignments.access import staff_assignment
from marking.assignments.pages import invigilation
from marking.common.paging import paged
from marking.courses.models import STAFF
from marking.courses.searching import find_students


@require_safe
@never_cache
def sittings(request: HttpRequest, assignment_id: int) -> HttpResponse:
    exam = staff_assignment(request, assignment_id, STAFF)
    if not exam.is_exam:
        return redirect(exam)
    members = exam.course.class_list()
    shown = everyone = invigilation.seats(exam)
    if (state := request.GET.get("state")) in invigilation.SeatState.values:
        shown = [seat for seat in shown if seat.state == state]
    if words := request.GET.get("q", "").strip():
        found = set(find_students(exam.course, words).values_list("user", flat=True))
        shown = [seat for seat in shown if seat.student_id in found]
    page = paged(request, shown)
    invigilation.add_saved_work(exam, list(page))
    named = {m.user_id: m for m in members.filter(user__in=[seat.student_id for seat in page])}
    context = {
        "assignment": exam,
        "class_size": len(everyone),
        "tally": invigilation.tally(everyone),
        "state": state,
        "page": page,
        "rows": [(named.get(seat.student_id), seat) for seat in page],
        "now": timezone.now(),
    }
    return render(request, "assignments/sittings.html", context)
