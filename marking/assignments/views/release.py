"""The page that asks before a release, and before one is withdrawn."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from checks.errors import InputError
from marking.assignments.access import staff_assignment
from marking.assignments.setup import releasing
from marking.assignments.timing import Timetable
from marking.assignments.work.answer_form import storable
from marking.audit.recording import LONGEST_REASON
from marking.courses.access import signed_in
from marking.courses.models import Role


@never_cache
def release(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = staff_assignment(request, assignment_id, Role.LECTURER)
    if request.method != "POST":
        context = {
            "assignment": assignment,
            "has_closed": Timetable(assignment).has_ended,
            "outlook": None if assignment.released else releasing.preview_release(assignment),
        }
        return render(request, "assignments/release.html", context)
    what = "marks and solutions" if assignment.is_exam else "solutions"
    try:
        if "withdraw" in request.POST:
            reason = storable(request.POST.get("reason", "")).strip()[:LONGEST_REASON]
            releasing.withdraw(assignment, signed_in(request), reason)
            messages.success(request, f"The release is withdrawn. The {what} are hidden again.")
        else:
            releasing.release(assignment, signed_in(request))
            messages.success(request, f"The {what} are released, and the assignment is closed.")
    except InputError as error:
        messages.error(request, str(error))
    return redirect(assignment)
