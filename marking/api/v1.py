"""Puts the endpoints together, with authentication, error replies and the OpenAPI description."""

import math
from functools import cache
from typing import Any

from django.core.exceptions import PermissionDenied, RequestDataTooBig
from django.http import Http404, HttpRequest, HttpResponse
from ninja import NinjaAPI
from ninja.errors import HttpError, ValidationError
from ninja.operation import Operation
from pydantic import BaseModel, Field

from checks.documents import FileError
from checks.errors import InputError
from checks.solution import NoValue
from marking.api.authentication import BearerToken
from marking.api.endpoints import attempts, batches, courses, exams, problems, results, submissions
from marking.api.errors import PREFIX, Invalid, failure
from marking.api.inputs import StrictParser, refusing_parameters
from marking.assignments.work.drafts import StaleSave
from marking.common.throttles import Throttled


class FieldFault(BaseModel):
    field: str = Field(description="Such as `scripts.3.seed`.")
    message: str


class Error(BaseModel):
    code: str
    message: str = Field(description="Fit to show to a person.")
    fields: list[FieldFault]


class Failure(BaseModel):
    """The body of every reply with a status of 400 or more."""

    error: Error


class _Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        return operation.view_func.__name__


api = _Api(
    title="Stepmark",
    version="1",
    description="A token carries its owner's permissions, and no more.",
    auth=BearerToken(),
    parser=StrictParser(),
    # Ninja's documentation page needs a CDN or inline scripts, so we serve that and the JSON.
    openapi_url=None,
    docs_url=None,
)
api.add_decorator(refusing_parameters)
for module in (courses, attempts, submissions, exams, results, problems, batches):
    api.add_router("", module.router)


def _refuse(request: HttpRequest, error: Any) -> HttpResponse:
    """Turns an expected exception into a reply. `errors.as_json_error` handles the rest."""
    match error:
        case Http404():
            return failure(404)
        case PermissionDenied():
            return failure(403, str(error))
        case RequestDataTooBig():
            return failure(413)
        case HttpError(__cause__=Invalid() as cause):
            return failure(422, fields=cause.fields)
        case HttpError(status_code=400):
            return failure(400, f"The body is not JSON: {error.__cause__}")
        case HttpError():
            return failure(error.status_code)
        case ValidationError():
            return failure(422, fields={_field(each): each["msg"] for each in error.errors})
        case Invalid():
            return failure(422, fields=error.fields)
        case Throttled():
            response = failure(429, str(error))
            response["Retry-After"] = max(1, math.ceil(error.seconds))
            return response
        case FileError() | NoValue():
            # A stored problem has stopped working. That is our fault, and may quote its formulas.
            raise error
        case StaleSave():
            why = "Other answers have been saved since that revision. Get the attempt again."
            return failure(409, why, code="overtaken")
    return failure(409, str(error))


for kind in (
    *(Http404, PermissionDenied, RequestDataTooBig),
    *(HttpError, ValidationError, Invalid, InputError),
):
    api.add_exception_handler(kind, _refuse)


def _field(fault: dict[str, Any]) -> str:
    """Names a faulty field, without Ninja's prefix of where it was sent and the view's argument."""
    source, *path = fault["loc"]
    return ".".join(str(part)[:100] for part in (path[1:] if source == "body" else path)) or source


@cache
def description() -> dict[str, Any]:
    """Builds the API's OpenAPI description."""
    described = api.get_openapi_schema(path_prefix=PREFIX)
    shape = Failure.model_json_schema(ref_template="#/components/schemas/{model}")
    described["components"]["schemas"] |= {**shape.pop("$defs"), "Failure": shape}
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Failure"}}}
    for methods in described["paths"].values():
        for operation in methods.values():
            operation["responses"] |= {
                "4XX": {"description": "Refused", "content": content},
                "5XX": {"description": "Failed, and may be sent again", "content": content},
            }
    return dict(described)
