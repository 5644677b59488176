"""Who may reach what. Whatever a user may not reach is "not found", so it cannot be probed for."""

from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import AnonymousUser
from django.db.models import Model, Q
from django.http import HttpRequest

from marking.courses.models import Course, Role, User

LIBRARY_PERMISSION = "problems.view_problemversion"


class CourseBackend(ModelBackend):
    """Passwords as usual, and the problem library for whoever lectures on a course."""

    def has_perm(
        self, user_obj: AbstractBaseUser | AnonymousUser, perm: str, obj: Model | None = None
    ) -> bool:
        if not isinstance(user_obj, User) or not user_obj.is_active:
            return False
        if perm == LIBRARY_PERMISSION and user_obj.memberships.filter(role=Role.LECTURER).exists():
            return True
        return super().has_perm(user_obj, perm, obj)


def signed_in(request: HttpRequest) -> User:
    """The user of a view that the login middleware guards."""
    assert isinstance(request.user, User)
    return request.user


def on_course(request: HttpRequest, role: Role, course: str) -> Q:
    """Narrows a query to where the user has this role; `course` is the query's path to a course."""
    courses = Course.objects.filter(memberships__user=signed_in(request), memberships__role=role)
    return Q(**{f"{course}__in": courses})
