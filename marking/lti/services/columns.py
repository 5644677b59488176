"""Which columns of an LMS's gradebook are filled, and finding or making one."""

from typing import Any
from urllib.parse import urlsplit

from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet

from marking.assignments.models import Assignment
from marking.assignments.scores.scoring import maximum
from marking.lti.calls import CallFailed
from marking.lti.models import Column, Context, Delivery, Link
from marking.lti.services.changes import compare_soon
from marking.lti.services.client import GONE, UNREADABLE, Client, read, same_host_url

SCORE_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
_MANAGE_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem"
_READ_SCOPE = f"{_MANAGE_SCOPE}.readonly"
_ONE = "application/vnd.ims.lis.v2.lineitem+json"
_MANY = "application/vnd.ims.lis.v2.lineitemcontainer+json"
_MOST_PAGES = 20


def follow_links(**only: object) -> None:
    """Gives each new or changed link its column, and drops those that no link leads to."""
    same = Column.objects.filter(context=OuterRef("context"), assignment=OuterRef("assignment"))
    newer = Link.objects.filter(
        context=OuterRef("context"), lineitem_url=OuterRef("lineitem_url"), pk__gt=OuterRef("pk")
    )
    bare = Q(lineitem_url="") & ~Exists(same)
    named = ~Q(lineitem_url="") & ~Exists(same.filter(url=OuterRef("lineitem_url")))
    links = Link.objects.filter(assignment__course=F("context__course"), **only)
    for link in links.filter(bare | (named & ~Exists(newer))):
        _follow(link)
    is_bare = Q(lineitem_url="", assignment=OuterRef("assignment"))
    names_it = Q(lineitem_url=OuterRef("url")) & ~Q(lineitem_url="")
    leading = Link.objects.filter(is_bare | names_it, context=OuterRef("context"))
    if dropped := list(
        Column.objects.filter(~Exists(leading), **only).values_list("pk", flat=True)
    ):
        Column.objects.filter(pk__in=dropped).delete()


def lost(assignment: Assignment) -> QuerySet[Column]:
    """Lists the assignment's columns that the LMS says it no longer has."""
    refused = Delivery.objects.filter(column=OuterRef("pk"), failure__startswith=GONE)
    return assignment.lti_columns.filter(Exists(refused)).select_related("context__platform")


@transaction.atomic
def forget(column: Column) -> None:
    """Deletes a column and its links, since an LMS never says that a link was deleted.

    A link that does still exist comes back when someone opens it.
    """
    if column.url:
        column.context.links.filter(lineitem_url=column.url).delete()
    column.delete()


@transaction.atomic
def _follow(link: Link) -> None:
    Context.objects.select_for_update(no_key=True).get(pk=link.context_id)
    columns = Column.objects.filter(context=link.context_id)
    own = columns.filter(assignment=link.assignment_id)
    if link.lineitem_url:
        # A link that is changed to another assignment keeps its column, whose marks are replaced.
        named = columns.filter(url=link.lineitem_url)
        if named.update(assignment=link.assignment_id) or own.filter(url="").update(
            url=link.lineitem_url
        ):
            compare_soon(named)
            return
    elif own.exists():
        return
    columns.create(context=link.context, assignment=link.assignment, url=link.lineitem_url)


def scores_url(column: Column) -> str:
    """The address that scores are posted to: the column's, with `/scores` added to its path.

    Moodle's addresses have a query string, which must stay at the end.
    """
    try:
        parts = urlsplit(column.url)
    except ValueError:
        raise CallFailed("The LMS’s address is not a web address.") from None
    return parts._replace(path=f"{parts.path.rstrip('/')}/scores").geturl()


def locate(column: Column, client: Client) -> None:
    """Finds the column in the LMS, or else makes it, and stores its address.

    Deep linking, or an earlier call whose reply was lost, may have made it already.
    """
    context = column.context
    scope = next((s for s in (_MANAGE_SCOPE, _READ_SCOPE) if s in context.grade_scopes), "")
    url = _find(column, client, scope) if scope and context.lineitems_url else ""
    if not url and not (scope == _MANAGE_SCOPE and context.lineitems_url):
        raise CallFailed("The link has no column in the LMS, and Stepmark may not make one.")
    column.url = url or _make(column, client)
    Column.objects.filter(pk=column.pk, url="").update(url=column.url)


def _find(column: Column, client: Client, scope: str) -> str:
    context = column.context
    links = context.links.filter(assignment=column.assignment_id)
    link_ids = list(links.values_list("resource_link_id", flat=True))
    taken = set(context.columns.values_list("url", flat=True))
    url = context.lineitems_url
    for _ in range(_MOST_PAGES):
        items, url = client.page(scope, url, _MANY)
        if not isinstance(items, list):
            raise CallFailed(UNREADABLE)
        for item in map(_line_item, items):
            ours = item.get("resourceId") == str(column.assignment_id)
            if ours or item.get("resourceLinkId") in link_ids:
                found = same_host_url(context.lineitems_url, item.get("id"))
                if found not in taken:
                    return found
        if not url:
            return ""
    raise CallFailed(f"The LMS’s list of columns runs to more than {_MOST_PAGES} pages.")


def _make(column: Column, client: Client) -> str:
    assignment, url = column.assignment, column.context.lineitems_url
    item = {
        "label": assignment.title,
        "scoreMaximum": maximum(assignment.paper()),
        "resourceId": str(assignment.pk),
    }
    return same_host_url(
        url, _line_item(read(client.post(_MANAGE_SCOPE, url, _ONE, item))).get("id")
    )


def _line_item(item: object) -> dict[str, Any]:
    if not isinstance(item, dict):
        raise CallFailed(UNREADABLE)
    return item
