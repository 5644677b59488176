"""The types and checks that several endpoints use for their parameters and JSON bodies."""

import json
from collections.abc import Callable, Collection, Mapping
from functools import wraps
from typing import Annotated, Any, Literal, Self

from django.http import HttpRequest
from ninja.parser import Parser
from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, model_validator

from checks.errors import quoted, suggestion
from marking.api.errors import Invalid
from marking.assignments.work.answer_form import storable
from marking.assignments.work.drafts import MAX_STORED_LENGTH
from problems.problem import Problem

Id = Annotated[int, Field(ge=0, le=2**53)]
Answers = Annotated[
    dict[str, Annotated[str, Field(max_length=MAX_STORED_LENGTH)]],
    Field(description="The text of each answer, by its step's id. Even a number is sent as text."),
]
DecimalMark = Annotated[Literal["point", "comma"], Field(description="`point` unless given.")]


class Body(BaseModel):
    # A misspelt field is refused, since passing over it could change a mark.
    model_config = ConfigDict(extra="forbid")


class Parameters(BaseModel):
    # Refuses an unknown query parameter. Ninja would drop a misspelt one before any model saw it.
    @model_validator(mode="after")
    def _refuse_others(self, info: ValidationInfo) -> Self:
        if info.context:
            _refuse_unknown(info.context["request"], type(self).model_fields)
        return self


def refusing_parameters(endpoint: Callable[..., object]) -> Callable[..., object]:
    """Makes an endpoint that takes no `Parameters` refuse every query parameter."""

    @wraps(endpoint)
    def checked(request: HttpRequest, **arguments: object) -> object:
        if not any(isinstance(each, Parameters) for each in arguments.values()):
            _refuse_unknown(request, known=())
        return endpoint(request, **arguments)

    return checked


def _refuse_unknown(request: HttpRequest, known: Collection[str]) -> None:
    for name in request.GET:
        if name not in known:
            raise Invalid(name[:100], f"There is no such parameter{suggestion(name, known)}")


class StrictParser(Parser):
    """Refuses JSON that gives a name twice, since letting the last one win would drop an answer."""

    def parse_body(self, request: HttpRequest) -> Any:
        return json.loads(request.body, object_pairs_hook=_each_once)


def _each_once(pairs: list[tuple[str, object]]) -> dict[str, object]:
    found: dict[str, object] = {}
    for name, value in pairs:
        if name in found:
            raise Invalid("body", f"{quoted(name)} is given twice")
        found[name] = value
    return found


def answers_to(problem: Problem, answers: Mapping[str, str], field: str) -> dict[str, str]:
    """Cleans answers as the question page does. An answer to an unknown step is refused."""
    steps = [step.id for step in problem.steps]
    for step in answers:
        if step not in steps:
            raise Invalid(field, f"There is no step {quoted(step)}{suggestion(step, steps)}")
    return {step: storable(text) for step in steps if (text := answers.get(step))}
