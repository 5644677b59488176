"""Finding students on a class list, for `courses/_find.html`."""

from django.db.models import Q, QuerySet

from marking.courses.models import Course, Membership

_LONGEST_SEARCH = 200
_SEARCHED = (
    "user__first_name",
    "user__last_name",
    "user__username",
    "user__email",
    "student_number",
    "listed_username",
    "listed_email",
)


def find_students(course: Course, search: str) -> QuerySet[Membership]:
    """Finds the students with every word of the search in a name, a number or an address."""
    members = course.class_list()
    # PostgreSQL refuses to compare with NUL, and stores none.
    if "\0" in search:
        return members.none()
    for word in search[:_LONGEST_SEARCH].replace(",", " ").split():
        anywhere = Q()
        for name in _SEARCHED:
            anywhere |= Q(**{f"{name}__icontains": word})
        members = members.filter(anywhere)
    return members
