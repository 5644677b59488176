"""Uploading a sketch, and serving it to its student and the staff so that no code in it can run."""

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from checks.errors import InputError
from marking.assignments.models import Sketch
from marking.assignments.views.answering import (
    Posted,
    own_attempt,
    refuse,
    save_and_show,
    takes_answers,
)
from marking.assignments.views.guards import throttled
from marking.assignments.views.hints_and_practice import STEP_TOOLS, named_step
from marking.assignments.work import sketches
from marking.assignments.work.sketch_files import MAX_BYTES, PDF, SketchFile, read_sketch
from marking.common.throttles import SKETCHES
from marking.courses.access import on_course, signed_in
from marking.courses.models import Role

_COURSE = "attempt__question__assignment__course"


@takes_answers
@throttled(SKETCHES)
def attach(request: HttpRequest, attempt_id: int) -> HttpResponse:
    """Attach every chosen file, since a page without JavaScript forgets its files on reloading."""
    # Decoding is slow, so it comes before the lock.
    files: list[tuple[str, str, SketchFile]] = []
    faults = []
    for step in own_attempt(request, attempt_id).question.problem.steps:
        if (upload := request.FILES.get(f"sketch-{step.id}")) is not None:
            try:
                files.append((step.id, upload.name or "", read_sketch(upload.read(MAX_BYTES + 1))))
            except InputError as error:
                faults.append(f"“{upload.name}” was not attached. {error}")

    def act(posted: Posted) -> HttpResponse | None:
        if not (files or faults):
            raise InputError("Choose a photo or a PDF first, and then attach it.")
        for file in files:
            sketches.attach(posted.attempt, *file)
        return refuse(request, posted, " ".join(faults), 422) if faults else None

    anchor = f"step-{named_step(request)}"
    return save_and_show(request, attempt_id, act, anchor=anchor, updates=STEP_TOOLS)


@takes_answers
def remove(request: HttpRequest, attempt_id: int) -> HttpResponse:
    step = named_step(request)
    return save_and_show(
        request,
        attempt_id,
        lambda posted: sketches.remove(posted.attempt, step),
        anchor=f"step-{step}",
        updates=STEP_TOOLS,
    )


@require_safe
@never_cache
def sketch(request: HttpRequest, sketch_id: int) -> HttpResponse:
    own = Q(attempt__student=signed_in(request)) & on_course(request, Role.STUDENT, _COURSE)
    staff = on_course(request, (Role.LECTURER, Role.ASSISTANT), _COURSE)
    found = get_object_or_404(Sketch, own | staff, pk=sketch_id)
    # The uploaded file's name is not used: it may name the student, and marking may be blind.
    manner, suffix = ("attachment", "pdf") if found.content_type == PDF else ("inline", "jpg")
    headers = {
        "Content-Disposition": f'{manner}; filename="sketch-{found.pk}.{suffix}"',
        "Content-Security-Policy": "sandbox; default-src 'none'; style-src 'unsafe-inline'",
        "Cross-Origin-Resource-Policy": "same-origin",
        "X-Content-Type-Options": "nosniff",
    }
    return HttpResponse(bytes(found.content), content_type=found.content_type, headers=headers)
