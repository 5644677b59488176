from django.contrib.auth.decorators import permission_required
from django.contrib.auth.views import PasswordChangeView
from django.contrib.messages.views import SuccessMessageMixin
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy

from marking.courses.access import signed_in
from marking.courses.forms import CourseForm
from marking.courses.models import Role


class ChangePassword(SuccessMessageMixin, PasswordChangeView):  # type: ignore[type-arg]
    template_name = "courses/password.html"
    success_url = reverse_lazy("home")
    success_message = "Your password is changed."


@permission_required("courses.add_course", raise_exception=True)
def new_course(request: HttpRequest) -> HttpResponse:
    form = CourseForm(request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(request, "courses/new_course.html", {"form": form})
    with transaction.atomic():
        course = form.save()
        course.memberships.create(user=signed_in(request), role=Role.LECTURER)
    return redirect(course)
