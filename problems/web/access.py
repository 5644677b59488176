"""Which problems a lecturer may see. Any other is "not found", so it cannot be probed for."""

from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from problems.files import load_problem
from problems.library import library_names, library_text
from problems.models import OwnProblem, ProblemVersion
from problems.problem import Problem


def own_problems(request: HttpRequest) -> QuerySet[OwnProblem]:
    """The problems that the user owns or that are shared with them. A superuser sees no more."""
    shared = OwnProblem.objects.filter(shared_with=request.user.pk)
    return OwnProblem.objects.filter(Q(owner=request.user.pk) | Q(pk__in=shared))


def own_problem(request: HttpRequest, problem_id: int) -> OwnProblem:
    return get_object_or_404(own_problems(request), pk=problem_id)


def own_versions(request: HttpRequest) -> QuerySet[ProblemVersion]:
    return ProblemVersion.objects.filter(own__in=own_problems(request))


def visible_text(request: HttpRequest, name: str) -> str:
    """The file of a library problem, or of a published version such as `own-3-v2`."""
    if name in library_names():
        return library_text(name)
    version = own_versions(request).filter(name=name).first()
    if version is None:
        raise Http404
    return version.text


def visible_problem(request: HttpRequest, name: str) -> Problem:
    """Load a problem by name, if the user may see it. For views that `may_see_library` guards."""
    return load_problem(visible_text(request, name), name)
