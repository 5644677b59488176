"""The filters and tags that every template may use without loading them."""

from django import template
from django.urls import reverse
from django.utils.html import format_html

from marking.assignments.scores.scoring import rounded
from marking.courses.local_time import local
from marking.courses.models import Course, Role, User

register = template.Library()
register.filter(local)


@register.filter
def marks(value: float | None) -> str:
    return "–" if value is None or isinstance(value, str) else f"{rounded(value):g}"


@register.filter
def duration(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.{1 if seconds < 10 else 0}f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.0f} h"


@register.filter
def lectures(user: User, course: Course) -> bool:
    return user.memberships.filter(course=course, role=Role.LECTURER).exists()


@register.simple_tag(takes_context=True)
def tab(context: template.Context, label: str, route: str, *args: object) -> str:
    """A link that is marked as current on its own page and those beneath it."""
    url = reverse(route, args=args)
    path = context["request"].path
    is_current = path == url or (url.count("/") > 3 and path.startswith(url))
    current = "page" if is_current else "false"
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, current, label)
