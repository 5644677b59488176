"""Every list comes a page at a time."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet
from django.http import HttpRequest
from pydantic import BaseModel, Field

from marking.api.inputs import Parameters
from marking.common.paging import PAGE_SIZE
from marking.courses.access import site_address

LARGEST_PAGE = 200
Item = TypeVar("Item")


class Paging(Parameters):
    page: int = Field(1, ge=1, le=1_000_000, description="From 1.")
    page_size: int = Field(PAGE_SIZE, ge=1, le=LARGEST_PAGE, description=f"Up to {LARGEST_PAGE}.")


class Page(BaseModel, Generic[Item]):
    items: list[Item]
    count: int = Field(description="Of the items on all pages.")
    next: str | None = Field(description="The address of the next page, if there is one.")


def page_of(
    request: HttpRequest,
    paging: Paging,
    rows: Sequence[Any] | QuerySet[Any],
    describe: Callable[[list[Any]], Iterable[Item]],
) -> Page[Item]:
    """Builds one page of rows. `describe` gets them all at once, so it needs no query for each."""
    count = rows.count() if isinstance(rows, QuerySet) else len(rows)
    end = paging.page * paging.page_size
    query = f"page={paging.page + 1}&page_size={paging.page_size}"
    return Page(
        items=list(describe(list(rows[end - paging.page_size : end]))),
        count=count,
        next=f"{site_address(request)}{request.path}?{query}" if end < count else None,
    )
