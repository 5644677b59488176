"""The editor's page, and what its script asks for. Only `save` changes the draft."""

from collections.abc import Callable
from functools import wraps
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from checks.documents import FileError
from checks.errors import InputError
from checks.solution import NoValue
from marking.assignments.work.answer_form import typed_answers
from marking.authoring.drafts import load_draft, save_draft
from marking.authoring.forms import SaveForm, posted_file, posted_text, uploaded_text
from marking.authoring.trial_marking import tried
from marking.common.quotes import with_quotes
from marking.courses.access import signed_in
from problems.editing.adjusting import (
    adjusted,
    given_boxes,
    step_boxes,
    with_examples_kept,
    with_image,
)
from problems.figures.kinds.image import MAX_UPLOAD_BYTES
from problems.sheets import question_sheet
from problems.variants import make_variant
from problems.web.access import own_problem
from problems.web.views import SeedForm, may_see_library, solved_sheet

Reply = dict[str, Any]


@may_see_library
@require_safe
@never_cache
def editor(request: HttpRequest, problem_id: int) -> HttpResponse:
    context = {
        "own": own_problem(request, problem_id),
        "writer": uuid4(),
        "csrf_cookie": settings.CSRF_COOKIE_NAME,
    }
    return render(request, "authoring/editor.html", context)


@may_see_library
@require_POST
def save(request: HttpRequest, problem_id: int) -> HttpResponse:
    own, form, user = own_problem(request, problem_id), SaveForm(request.POST), signed_in(request)
    if not form.is_valid() or "text" not in request.POST:
        return JsonResponse({"error": "The page is out of date. Reload it."}, status=422)
    stamp = form.stamp()
    saved = save_draft(own, posted_text(request), stamp, user)
    own.refresh_from_db()
    if saved or own.writer == stamp.writer:
        return JsonResponse({"revision": stamp.base + stamp.sequence, "title": own.title})
    who = "You have" if own.saved_by == user else f"{own.saved_by or 'Someone'} has"
    error = f"{who} saved a newer draft from another tab or device."
    return JsonResponse({"error": error, "revision": own.revision}, status=409)


def _on_text(view: Callable[[HttpRequest, str], Reply]) -> Callable[..., HttpResponse]:
    """Decorates a view that takes the editor's posted text and replies in JSON.

    For bad input, the reply gives the line and the cause.
    """

    @may_see_library
    @require_POST
    @wraps(view)
    def guarded(request: HttpRequest, problem_id: int) -> HttpResponse:
        own_problem(request, problem_id)
        try:
            return JsonResponse(view(request, posted_text(request)))
        except FileError as error:
            line, cause = error.place.line, error.cause
        except InputError as error:
            line, cause = None, str(error)
        return JsonResponse({"line": line, "error": with_quotes(cause)}, status=422)

    return guarded


@_on_text
def preview(request: HttpRequest, text: str) -> Reply:
    problem, form = load_draft(text), SeedForm(request.POST)
    if not form.is_valid():
        raise InputError("a seed must be a whole number, 0 or more")
    try:
        variant = make_variant(problem, form.cleaned_data["seed"])
    except NoValue as error:
        raise FileError(problem.graph.nodes[error.name].place, str(error)) from None
    if request.POST.get("view") == "student":
        answers = typed_answers(request.POST, problem.steps)
        page, context = "_tried", tried(variant, answers, signed_in(request).decimal_mark)
    else:
        page, context = "_solved", solved_sheet(variant)
    context |= {
        "layout": "authoring/_fragment.html",
        "unmet": variant.unmet,
    }
    return {"html": render_to_string(f"authoring/{page}.html", context)}


@_on_text
def boxes(request: HttpRequest, text: str) -> Reply:
    problem = load_draft(text)
    steps = [step for part in question_sheet(make_variant(problem)).parts for step in part.steps]
    of_steps = step_boxes(text, problem)
    context = {
        "givens": [(problem.givens[n], boxes) for n, boxes in given_boxes(text, problem).items()],
        "steps": [(step, of_steps[step.id]) for step in steps],
    }
    return {"html": render_to_string("authoring/_boxes.html", context)}


@_on_text
def adjust(request: HttpRequest, text: str) -> Reply:
    typed = {
        name.removeprefix("box-"): str(value)
        for name, value in request.POST.items()
        if name.startswith("box-")
    }
    before = load_draft(text)
    text = adjusted(text, before, typed)
    # The boxes can be read only from a file that loads and solves, so an edit must keep it so.
    after = make_variant(load_draft(text)).problem
    return {"text": with_examples_kept(text, before, after)}


@_on_text
def attach(request: HttpRequest, text: str) -> Reply:
    words = [" ".join(request.POST.get(key, "").split()) for key in ("caption", "description")]
    if not all(words):
        raise InputError("an image needs a caption and a description")
    return {"text": with_image(text, posted_file(request, MAX_UPLOAD_BYTES), *words)}


@_on_text
def read_file(request: HttpRequest, text: str) -> Reply:
    return {"text": uploaded_text(request)}
