"""The library, with solutions. Only those who set problems may see it."""

import secrets

from django import forms
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from checks.errors import InputError
from checks.nodes import Kind
from problems.access import visible_problem
from problems.files import load_problem
from problems.library import library_names, library_text
from problems.problem import Problem
from problems.sheets import question_sheet, solution_lines
from problems.variants import make_variant

may_see_library = permission_required("problems.view_problemversion", raise_exception=True)


class SeedForm(forms.Form):
    seed = forms.IntegerField(required=False, min_value=0, max_value=2**53)


@may_see_library
@require_safe
def library(request: HttpRequest) -> HttpResponse:
    problems = [load_problem(library_text(name), name) for name in library_names()]
    entries = [(problem, _marks(problem)) for problem in problems]
    return render(request, "problems/library.html", {"entries": entries})


@may_see_library
@require_safe
@never_cache
def preview(request: HttpRequest, name: str) -> HttpResponse:
    problem, form = visible_problem(request, name), SeedForm(request.GET)
    seed = form.cleaned_data["seed"] if form.is_valid() else None
    try:
        variant = make_variant(problem, seed)
    except InputError as error:
        form.add_error("seed", str(error))
        variant = make_variant(problem)
    sheet, solutions = question_sheet(variant), solution_lines(variant)
    rows = {
        step.id: {"number": number, "step": step, "solution": solutions[step.id]}
        for number, step in enumerate((s for part in sheet.parts for s in part.steps), start=1)
    }
    context = {
        "variant": variant,
        "marks": _marks(problem),
        "form": form,
        "another_seed": secrets.randbelow(1_000_000),
        "sheet": sheet,
        "parts": [(part, [rows[step.id] for step in part.steps]) for part in sheet.parts],
    }
    return render(request, "problems/preview.html", context, status=400 if form.errors else 200)


def _marks(problem: Problem) -> dict[str, float]:
    written = sum(step.marks for step in problem.steps if step.kind is Kind.OPEN)
    return {"automatic": problem.marks - written, "written": written}
