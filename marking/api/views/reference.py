"""Serves the API's description, as JSON and as a page. Neither has any personal data."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe

from marking.api.errors import PREFIX, STATUSES
from marking.api.v1 import description
from marking.courses.access import site_address

Schema = dict[str, Any]


class DocumentedField(NamedTuple):
    name: str
    kind: SafeString
    is_optional: bool
    about: SafeString


@login_not_required
@csrf_exempt
@require_safe
def openapi(request: HttpRequest) -> HttpResponse:
    return JsonResponse(description())


@login_not_required
@csrf_exempt
@require_safe
def page(request: HttpRequest) -> HttpResponse:
    described, sections = description(), defaultdict(list)
    for path, methods in described["paths"].items():
        for method, operation in methods.items():
            sections[operation["tags"][0]].append(_operation(method, path, operation))
    shapes = [
        {"name": name, "about": _about(schema), "fields": list(_fields(schema))}
        for name, schema in sorted(described["components"]["schemas"].items())
        if "properties" in schema and not name.startswith(("Page_", "Paging", "Seed"))
    ]
    context = {
        "site": site_address(request),
        "sections": dict(sections),
        "shapes": shapes,
        "statuses": [(status, code, _prose(text)) for status, (code, text) in STATUSES.items()],
    }
    return render(request, "api/reference.html", context)


def _operation(method: str, path: str, operation: Schema) -> dict[str, object]:
    status, reply = next(iter(operation["responses"].items()))
    body = operation.get("requestBody")
    return {
        "method": method.upper(),
        "path": path.removeprefix(PREFIX),
        "about": _about(operation),
        "parameters": [
            DocumentedField(
                each["name"], format_html("{}", each["in"]), not each["required"], _about(each)
            )
            for each in operation["parameters"]
            if "description" in each and not each["name"].startswith("page")
        ],
        "body": body and _kind(body["content"]["application/json"]["schema"]),
        "status": status,
        "reply": _kind(reply["content"]["application/json"]["schema"]),
    }


def _fields(schema: Schema) -> Iterator[DocumentedField]:
    for name, field in schema["properties"].items():
        yield DocumentedField(
            name, _kind(field), name not in schema.get("required", ()), _about(field)
        )


def _kind(schema: Schema) -> SafeString:
    """A type in words, with links to the shapes that it names."""
    if reference := schema.get("$ref"):
        name = reference.rpartition("/")[2]
        shape = description()["components"]["schemas"][name]
        if name.startswith("Page_"):
            return format_html("page of {}", _kind(shape["properties"]["items"]["items"]))
        return _kind(shape) if "enum" in shape else format_html('<a href="#{0}">{0}</a>', name)
    if choices := schema.get("anyOf") or schema.get("allOf"):
        return mark_safe(" or ".join(map(_kind, choices)))
    if "enum" in schema:
        return _prose("one of " + ", ".join(f"`{value}`" for value in schema["enum"]))
    if "items" in schema:
        return format_html("list of {}", _kind(schema["items"]))
    if isinstance(values := schema.get("additionalProperties"), dict):
        return format_html("map of {}", _kind(values))
    return escape(schema.get("format", schema["type"]))


def _about(schema: Schema) -> SafeString:
    return _prose(schema.get("description", ""))


def _prose(text: str) -> SafeString:
    pieces = enumerate(text.split("`"))
    return mark_safe(
        "".join(format_html("<code>{}</code>" if i % 2 else "{}", piece) for i, piece in pieces)
    )
