"""Downloading one's own data, and the administrator's pages for a student's."""

from contextlib import ExitStack
from tempfile import TemporaryFile

from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from checks.errors import InputError
from marking.courses.access import posted, signed_in
from marking.courses.models import User
from marking.records.forms import EraseForm, FindForm
from marking.records.personal import erasure, user_fields
from marking.records.personal.export import export

_MOST_MATCHES = 20


@require_safe
@never_cache
def own_data(request: HttpRequest) -> FileResponse:
    return _zip(signed_in(request), unreleased=False)


@never_cache
def find_student(request: HttpRequest) -> HttpResponse:
    """Searches for a student by POST, which keeps the name out of the proxy's log."""
    _require_administrator(request)
    form, found = FindForm(posted(request)), []
    if form.is_valid():
        accounts = user_fields.find(form.cleaned_data["name"])[:_MOST_MATCHES]
        found = [(user, user_fields.courses_of(user)) for user in accounts]
        if not found:
            form.add_error("name", "No account has that username, email address or number.")
    return render(request, "records/find_student.html", {"form": form, "found": found})


@never_cache
def student_data(request: HttpRequest, user_id: int) -> HttpResponse:
    _require_administrator(request)
    if request.method == "POST" and not User.objects.filter(pk=user_id).exists():
        # The second half of a double click.
        return _erased(request)
    student = get_object_or_404(User, pk=user_id)
    form, refusal = EraseForm(posted(request), student), user_fields.why_not_erase(student)
    if form.is_valid():
        try:
            erasure.erase(student, signed_in(request))
        except InputError as error:
            refusal = str(error)
        else:
            return _erased(request)
    context = {
        "student": student,
        "courses": user_fields.courses_of(student),
        "goes": erasure.what_goes(student),
        "form": form,
        "refusal": refusal,
    }
    return render(request, "records/student_data.html", context)


@require_safe
@never_cache
def export_student(request: HttpRequest, user_id: int) -> FileResponse:
    _require_administrator(request)
    return _zip(get_object_or_404(User, pk=user_id), "unreleased" in request.GET)


def _require_administrator(request: HttpRequest) -> None:
    if not signed_in(request).is_superuser:
        raise Http404


def _erased(request: HttpRequest) -> HttpResponse:
    messages.success(request, "The student is erased. Earlier backups still hold their data.")
    return redirect("find-student")


def _zip(student: User, unreleased: bool) -> FileResponse:
    with ExitStack() as on_failure:
        file = on_failure.enter_context(TemporaryFile())
        export(student, file, unreleased)
        on_failure.pop_all()
    file.seek(0)
    name = f"stepmark-{slugify(student.username.replace('@', '-'))[:60] or 'data'}.zip"
    return FileResponse(file, as_attachment=True, filename=name)
