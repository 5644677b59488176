"""Problems and their variants, with the keys. Only those who set problems may see them."""

from typing import Annotated

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from ninja import Query, Router
from pydantic import BaseModel, Field

from checks.errors import InputError
from checks.nodes import Kind
from marking.api.errors import Invalid
from marking.api.inputs import Parameters
from marking.api.paging import Page, Paging, page_of
from marking.api.sheets import Sheet, sheet_of
from marking.courses.access import LIBRARY_PERMISSION
from marking.tabular.script_files import MAX_SEED
from problems.library import library_names
from problems.variants import make_variant
from problems.web.access import own_versions, visible_problem, visible_text

router = Router(tags=["Problems"])

Name = Annotated[
    str,
    Field(
        pattern=r"^[-\w]{1,200}$",
        description="A library problem, or a published version such as `own-3-v2`.",
        examples=["beam-ltb"],
    ),
]


class ListedProblem(BaseModel):
    name: str
    title: str


class Outline(BaseModel):
    id: str
    kind: Kind
    unit: str
    marks: float


class Problem(ListedProblem):
    summary: str
    marks: float
    defaults: dict[str, str] = Field(description="Of every given.")
    steps: list[Outline]
    file: str = Field(description="Its YAML.")


class Seed(Parameters):
    seed: int | None = Field(None, ge=0, le=MAX_SEED, description="Without one, the defaults.")


class Variant(BaseModel):
    problem: str
    seed: int | None
    givens: dict[str, str]
    sheet: Sheet
    keys: dict[str, bool | float | str | None] = Field(
        description="By step: unrounded, and in the step's unit. An open part has none."
    )


def require_lecturer(request: HttpRequest) -> None:
    if not request.user.has_perm(LIBRARY_PERMISSION):
        raise PermissionDenied("Only lecturers may use problems outside an assignment.")


@router.get("/problems", response=Page[ListedProblem], url_name="api-problems")
def list_problems(request: HttpRequest, paging: Query[Paging]) -> Page[ListedProblem]:
    """The library, then each published version of your own problems and those shared with you."""
    require_lecturer(request)
    own = dict(own_versions(request).order_by("own_id", "number").values_list("name", "title"))

    def listed(name: str) -> ListedProblem:
        return ListedProblem(name=name, title=own.get(name) or visible_problem(request, name).title)

    return page_of(request, paging, [*library_names(), *own], lambda page: map(listed, page))


@router.get("/problems/{slug:name}", response=Problem, url_name="api-problem")
def get_problem(request: HttpRequest, name: Name) -> Problem:
    """A problem's givens, its steps and its file."""
    require_lecturer(request)
    problem = visible_problem(request, name)
    return Problem(
        name=name,
        title=problem.title,
        summary=problem.summary,
        marks=problem.marks,
        defaults={given.name: given.default for given in problem.givens.values()},
        steps=[
            Outline(id=step.id, kind=step.kind, unit=step.answer_unit, marks=step.marks)
            for step in problem.steps
        ],
        file=visible_text(request, name),
    )


@router.get("/problems/{slug:name}/variant", response=Variant, url_name="api-variant")
def get_variant(request: HttpRequest, name: Name, asked: Query[Seed]) -> Variant:
    """The variant that a seed draws, as on a printed paper, with its keys."""
    require_lecturer(request)
    problem = visible_problem(request, name)
    try:
        variant = make_variant(problem, asked.seed)
    except InputError as error:
        raise Invalid("seed", str(error)) from None
    return Variant(
        problem=name,
        seed=asked.seed,
        givens=variant.givens,
        sheet=sheet_of(variant),
        keys={step.id: variant.solution.key(step) for step in problem.steps},
    )
