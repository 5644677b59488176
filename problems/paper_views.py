"""Printing a problem as question papers, with their mark schemes."""

import io
from itertools import islice
from zipfile import ZIP_DEFLATED, ZipFile

from django.http import FileResponse, HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from checks.errors import InputError
from problems.access import visible_problem
from problems.paper_forms import PapersForm
from problems.problem import Problem
from problems.variants import distinct_papers
from problems.views import may_see_library


@may_see_library
@require_POST
@never_cache
def papers(request: HttpRequest, name: str) -> HttpResponseBase:
    problem, form = visible_problem(request, name), PapersForm(request.POST)
    if form.is_valid():
        try:
            return _archive(problem, form.cleaned_data["count"], form.cleaned_data["seed"])
        except InputError as error:
            form.add_error(None, str(error).replace("`", ""))
    return render(request, "problems/papers.html", {"problem": problem, "form": form}, status=400)


def _archive(problem: Problem, count: int, first_seed: int) -> FileResponse:
    # Imported here, so that the site and its workers start without Typst.
    from problems.papers.printing import print_papers

    files, seeds = print_papers(islice(distinct_papers([problem], first_seed), count))
    with ZipFile(archive := io.BytesIO(), "w", ZIP_DEFLATED) as zipped:
        for name, content in files.items():
            zipped.writestr(name, content)
    archive.seek(0)
    title = slugify(problem.title)[:60] or problem.name
    filename = f"{title}-seeds-{seeds[0]}-to-{seeds[-1]}.zip"
    return FileResponse(archive, as_attachment=True, filename=filename)
