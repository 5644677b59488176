"""The library, with solutions. Only those who set problems may see it."""

import secrets
from typing import Any

from django import forms
from django.contrib.auth.decorators import permission_required
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from checks.errors import InputError
from problems.files import load_problem
from problems.library import library_names, library_text
from problems.problem import Problem
from problems.sheets import question_sheet, solution_figures, solution_lines
from problems.variants import Variant, make_variant
from problems.web.access import own_problems, own_versions, visible_problem, visible_text
from problems.web.paper_forms import PapersForm

may_see_library = permission_required("problems.view_problemversion", raise_exception=True)


class SeedForm(forms.Form):
    seed = forms.IntegerField(required=False, min_value=0, max_value=2**53)


@may_see_library
@require_safe
@never_cache
def library(request: HttpRequest) -> HttpResponse:
    problems = [load_problem(library_text(name), name) for name in library_names()]
    entries = [(problem, _marks(problem)) for problem in problems]
    own = own_problems(request).select_related("owner").defer("draft")
    own = own.annotate(latest=Count("versions")).order_by("-saved_at")
    return render(request, "problems/library.html", {"entries": entries, "own_problems": own})


@may_see_library
@require_safe
@never_cache
def preview(request: HttpRequest, name: str) -> HttpResponse:
    version = own_versions(request).filter(name=name).first()
    return preview_page(request, visible_problem(request, name), name=name, version=version)


@may_see_library
@require_safe
@never_cache
def download(request: HttpRequest, name: str) -> HttpResponse:
    version = own_versions(request).filter(name=name).first()
    stem = f"{version.title} v{version.number}" if version else name
    return as_download(visible_text(request, name), stem)


def as_download(text: str, stem: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{slugify(stem, allow_unicode=True)}.yaml")
    headers = {"Content-Disposition": disposition}
    return HttpResponse(text, "application/yaml; charset=utf-8", headers=headers)


def preview_page(request: HttpRequest, problem: Problem, **about: Any) -> HttpResponse:
    form = SeedForm(request.GET)
    seed = form.cleaned_data["seed"] if form.is_valid() else None
    try:
        variant = make_variant(problem, seed)
    except InputError as error:
        form.add_error("seed", str(error))
        variant = make_variant(problem)
    context = {
        "form": form,
        "another_seed": secrets.randbelow(1_000_000),
    }
    # Not 1, or a student could work out beforehand every paper that a library problem will give.
    first = secrets.randbelow(10**9) if seed is None else seed
    context |= {"papers_form": PapersForm(initial={"seed": first})}
    context |= solved_sheet(variant) | about
    return render(request, "problems/preview.html", context, status=400 if form.errors else 200)


def solved_sheet(variant: Variant) -> dict[str, Any]:
    """Build the template context for a variant's question and its solution."""
    sheet, solutions = question_sheet(variant), solution_lines(variant)
    rows = {
        step.id: {"number": number, "step": step, "solution": solutions[step.id]}
        for number, step in enumerate((s for part in sheet.parts for s in part.steps), start=1)
    }
    return {
        "variant": variant,
        "marks": _marks(variant.problem),
        "sheet": sheet,
        "diagrams": solution_figures(variant),
        "parts": [(part, [rows[step.id] for step in part.steps]) for part in sheet.parts],
    }


def _marks(problem: Problem) -> dict[str, float]:
    written = sum(step.marks for step in problem.steps if step.kind.is_marked_by_hand)
    return {"automatic": problem.automatic_marks, "written": written}
