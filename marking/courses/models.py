"""Accounts, courses, and each person's place on a course."""

from zoneinfo import ZoneInfo

from django.conf import settings
from django.contrib.auth.hashers import is_password_usable
from django.contrib.auth.models import AbstractUser
from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse


class DecimalMark(models.TextChoices):
    POINT = "point", "Point (1.5)"
    COMMA = "comma", "Comma (1,5)"


class Role(models.TextChoices):
    LECTURER = "lecturer"
    ASSISTANT = "assistant"
    STUDENT = "student"


#: Those who mark. Only a lecturer also sets work, releases it and manages people.
STAFF = (Role.LECTURER, Role.ASSISTANT)


def by_name(path: str = "") -> list[Lower | str]:
    """Orders a class list by name, ignoring case, or SQLite would put "de Vries" after "Zhang"."""
    return [Lower(f"{path}last_name"), Lower(f"{path}first_name"), f"{path}username"]


class User(AbstractUser):
    decimal_mark = models.CharField(max_length=5, choices=DecimalMark, default=DecimalMark.POINT)
    #: Made by a class list or a join code, and never staff since. See `accounts.users.managed_by`.
    student_account = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    @property
    def is_administrator(self) -> bool:
        return self.is_superuser or self.is_staff

    @property
    def is_unclaimed(self) -> bool:
        """Whether this is only a place on a class list, which nobody has signed in to or linked."""
        is_unused = not (self.last_login or is_password_usable(self.password))
        return self.student_account and is_unused and not (self.pk and self.identities.exists())

    def has_usable_password(self) -> bool:
        """False while passwords are switched off. One that was set is kept, but opens nothing."""
        return settings.STEPMARK_PASSWORDS and super().has_usable_password()


class Course(models.Model):
    code = models.CharField(max_length=30, blank=True, help_text="Optional, such as CE301.")
    title = models.CharField(max_length=200)
    time_zone = models.CharField(max_length=64, default="UTC")
    join_code = models.CharField(max_length=8, blank=True, editable=False)
    joining_open = models.BooleanField(default=False, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["code", "title", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["join_code"], condition=~models.Q(join_code=""), name="one_course_a_code"
            )
        ]

    def __str__(self) -> str:
        return f"{self.code} {self.title}".strip()

    def get_absolute_url(self) -> str:
        return reverse("course", args=[self.pk])

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def class_list(self) -> "models.QuerySet[Membership]":
        """The students' memberships, in the order of `students`."""
        members = self.memberships.filter(role=Role.STUDENT).select_related("user")
        return members.order_by(*by_name("user__"))

    def students(self) -> models.QuerySet[User]:
        return User.objects.filter(
            memberships__course=self, memberships__role=Role.STUDENT
        ).order_by(*by_name())


class Place(models.Model):
    """A person's role and details on one course. Lecturers may edit these, but not the account."""

    role = models.CharField(max_length=20, choices=Role, default=Role.STUDENT)
    student_number = models.CharField(max_length=100, blank=True)
    listed_username = models.CharField(max_length=150, blank=True)
    listed_email = models.CharField(max_length=254, blank=True)
    #: The student typed the number, and no lecturer or class list has yet confirmed it.
    self_declared = models.BooleanField(default=False)
    #: Added to the time limit of every exam on the course.
    extra_time_percent = models.PositiveSmallIntegerField(
        default=0, validators=[MaxValueValidator(400)]
    )

    class Meta:
        abstract = True

    def details(self) -> dict[str, object]:
        return {field.name: getattr(self, field.name) for field in Place._meta.fields}


class Membership(Place):
    """A person's role on one course. A lecturer here may be a student on another."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    mailed_at = models.DateTimeField(null=True, blank=True, editable=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["course", "user"], name="one_role_a_course")]

    def __str__(self) -> str:
        return f"{self.user}, {self.role} on {self.course}"

    @property
    def lectures(self) -> bool:
        return self.role == Role.LECTURER


class Removal(Place):
    """A former membership, kept so that someone who is listed again gets their work back."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="removals")
    user = models.ForeignKey(User, models.CASCADE, related_name="removals")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["course", "user"], name="removed_once")]

    def __str__(self) -> str:
        return f"{self.user}, removed from {self.course}"


class Invitation(models.Model):
    """An invitation to join a course's staff. It is deleted when it is used."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="invitations")
    email = models.EmailField()
    role = models.CharField(max_length=20, choices=Role)
    token = models.CharField(max_length=50, unique=True)
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    expires_at = models.DateTimeField()

    class Meta:
        ordering = ["email"]

    def __str__(self) -> str:
        return f"{self.email}, invited to {self.course}"

    def get_absolute_url(self) -> str:
        return reverse("invitation", args=[self.token])


class Identity(models.Model):
    """Links an account to a user of an LMS or a sign-on provider, never by email address."""

    user = models.ForeignKey(User, models.CASCADE, related_name="identities")
    issuer = models.CharField(max_length=255)
    subject = models.CharField(max_length=255)

    class Meta:
        verbose_name_plural = "identities"
        constraints = [
            models.UniqueConstraint(fields=["issuer", "subject"], name="one_account_a_subject")
        ]

    def __str__(self) -> str:
        return f"{self.user} at {self.issuer}"
