"""Creating a course, and its settings."""

from datetime import timedelta

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from marking.courses.access import COURSE_PERMISSION, posted, signed_in, staff_course
from marking.courses.audit_entries import zone_changed
from marking.courses.forms import CourseForm
from marking.courses.models import Course, Role, User

_DOUBLE_CLICK = timedelta(seconds=30)


def new_course(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    if not user.has_perm(COURSE_PERMISSION):
        raise Http404
    own = Course.objects.filter(memberships__user=user).order_by("-pk")
    zone = own.values_list("time_zone", flat=True).first()
    form = CourseForm(posted(request), initial={"time_zone": zone or ""})
    if not form.is_valid():
        return render(request, "courses/new_course.html", {"form": form})
    with transaction.atomic():
        User.objects.select_for_update().get(pk=user.pk)
        recent = own.filter(created_at__gt=timezone.now() - _DOUBLE_CLICK)
        if not (course := recent.filter(**form.cleaned_data).first()):
            course = form.save()
            course.memberships.create(user=user, role=Role.LECTURER)
    return redirect(course)


def course_settings(request: HttpRequest, course_id: int) -> HttpResponse:
    course = staff_course(request, course_id, Role.LECTURER)
    # A copy, so that the heading never shows a title that was refused.
    form = CourseForm(posted(request), instance=Course.objects.get(pk=course.pk))
    if not form.is_valid():
        return render(request, "courses/settings.html", {"course": course, "form": form})
    with transaction.atomic():
        before = Course.objects.select_for_update(no_key=True).get(pk=course.pk)
        form.instance.save(update_fields=list(form.fields))
        zone_changed(before, form.instance.time_zone, signed_in(request))
    messages.success(request, "The settings are saved.")
    return redirect("course-settings", course.pk)
