from django.contrib.auth.models import AbstractUser
from django.db import models
from django.urls import reverse


class DecimalMark(models.TextChoices):
    POINT = "point", "Point (1.5)"
    COMMA = "comma", "Comma (1,5)"


class Role(models.TextChoices):
    LECTURER = "lecturer"
    STUDENT = "student"


class User(AbstractUser):
    decimal_mark = models.CharField(max_length=5, choices=DecimalMark, default=DecimalMark.POINT)

    def __str__(self) -> str:
        return self.get_full_name() or self.username


class Course(models.Model):
    code = models.CharField(max_length=30, blank=True, help_text="Optional, such as CE301.")
    title = models.CharField(max_length=200)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["code", "title", "id"]

    def __str__(self) -> str:
        return f"{self.code} {self.title}".strip()

    def get_absolute_url(self) -> str:
        return reverse("course", args=[self.pk])

    def students(self) -> models.QuerySet[User]:
        return User.objects.filter(
            memberships__course=self, memberships__role=Role.STUDENT
        ).order_by("last_name", "first_name", "username")


class Membership(models.Model):
    """A role belongs to one course: a lecturer here may be a student there."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role, default=Role.STUDENT)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["course", "user"], name="one_role_a_course")]

    def __str__(self) -> str:
        return f"{self.user}, {self.role} on {self.course}"

    @property
    def lectures(self) -> bool:
        return self.role == Role.LECTURER
