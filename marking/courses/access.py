"""Who may reach what. Whatever a user may not reach is "not found", so it cannot be probed for."""

from typing import Any

from django.conf import settings
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import AnonymousUser
from django.db.models import Exists, Model, Q, QuerySet
from django.http import HttpRequest, QueryDict
from django.shortcuts import get_object_or_404

from marking.common.prepared import Prepared, Slot
from marking.courses.accounts import passwords
from marking.courses.accounts.users import UNCLAIMED, known_as
from marking.courses.models import Course, Membership, Role, User

LIBRARY_PERMISSION = "problems.view_problemversion"
COURSE_PERMISSION = "courses.add_course"

_active_user = Prepared(lambda user: User.objects.filter(pk=user, is_active=True))


@Prepared
def _standing(user: Slot) -> QuerySet[User]:
    granted = Q(user_permissions__isnull=False) | Q(groups__isnull=False)
    found: QuerySet[User] = User.objects.filter(pk=user).annotate(
        lectures=Exists(Membership.objects.filter(user=user, role=Role.LECTURER)),
        has_grants=Exists(User.objects.filter(granted, pk=user)),
    )
    return found


class CourseBackend(ModelBackend):
    """Signs in by username or email, and lets any lecturer use the library and create courses."""

    def authenticate(
        self,
        request: HttpRequest | None,
        username: str | None = None,
        password: str | None = None,
        **credentials: Any,
    ) -> User | None:
        if username is None or password is None or not settings.STEPMARK_PASSWORDS:
            return None
        # Two class lists can each make an account for one address, so there may be several.
        users = known_as(username).exclude(UNCLAIMED).filter(is_active=True)[:5]
        return passwords.owner(request, username, list(users), password)

    def has_perm(
        self, user_obj: AbstractBaseUser | AnonymousUser, perm: str, obj: Model | None = None
    ) -> bool:
        if not isinstance(user_obj, User) or not user_obj.is_active:
            return False
        standing: Any = _standing.first(user_obj.pk)
        if standing is None:
            return False
        if perm in (LIBRARY_PERMISSION, COURSE_PERMISSION) and standing.lectures:
            return True
        # Every page asks, and nearly everyone has been granted nothing.
        granted = user_obj.is_superuser or bool(standing.has_grants)
        return granted and super().has_perm(user_obj, perm, obj)

    def get_user(self, user_id: int) -> User | None:
        return _active_user.first(user_id)


def signed_in(request: HttpRequest) -> User:
    """The user of a view that the login middleware guards."""
    assert isinstance(request.user, User)
    return request.user


def visitor_of(request: HttpRequest) -> User | None:
    """The user, if any, of a view that is open to strangers."""
    return request.user if isinstance(request.user, User) else None


def ways_to_sign_in(request: HttpRequest | None = None) -> dict[str, object]:
    """Tells every template which ways of signing in are switched on."""
    sso = settings.STEPMARK_SSO
    return {"sso_name": sso.name if sso else "", "passwords_on": settings.STEPMARK_PASSWORDS}


def posted(request: HttpRequest) -> QueryDict | None:
    """Gives the data to bind a form to: the POST data, or None for any other method."""
    return request.POST if request.method == "POST" else None


def site_address(request: HttpRequest) -> str:
    """Gives the site's scheme and host, to put before a path in a link that is handed on."""
    return settings.STEPMARK_URL or request.build_absolute_uri("/").rstrip("/")


def on_course(request: HttpRequest, role: Role | tuple[Role, ...], course: str) -> Q:
    """Builds a filter for the rows of courses in which the user has this role, or one of these.

    `course` is the lookup from the model to its course, such as `assignment__course`.
    """
    roles = role if isinstance(role, tuple) else (role,)
    courses = signed_in(request).memberships.filter(role__in=roles).values("course")
    return Q(**{f"{course}__in": courses})


def studied_by(student: Slot, course: str) -> Q:
    """Builds a filter for the rows of a student's courses: `on_course` for a prepared query."""
    member = f"{course}__memberships"
    return Q(**{f"{member}__user": student, f"{member}__role": Role.STUDENT})


def staff_course(request: HttpRequest, course_id: int, role: Role | tuple[Role, ...]) -> Course:
    return get_object_or_404(Course, on_course(request, role, "pk"), pk=course_id)
