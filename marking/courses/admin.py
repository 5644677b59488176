"""Django's admin pages. Nothing here may affect a mark, since the audit trail would miss it."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.db.models import QuerySet
from django.http import Http404, HttpRequest

from marking.courses.accounts.users import no_password
from marking.courses.models import Course, Identity, Membership, Role, User
from marking.courses.sso import configured


class MembershipInline(admin.TabularInline):  # type: ignore[type-arg]
    """Only adds people. Moving or deleting a membership would move or lose its extra time."""

    model = Membership
    fields = ["course", "user", "role", "student_number"]
    can_delete = False
    autocomplete_fields = ["user", "course"]
    extra = 1

    def has_change_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return False


class SignOnInline(admin.TabularInline):  # type: ignore[type-arg]
    """Only disconnects single sign-on. An LMS's identities are left out: marks are sent by them."""

    model = Identity
    readonly_fields = ["subject"]
    fields = ["subject"]
    verbose_name = verbose_name_plural = "single sign-on"

    def has_add_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return False

    def get_queryset(self, request: HttpRequest) -> QuerySet[Identity]:
        return super().get_queryset(request).filter(issuer=configured().issuer)


@admin.register(User)
class AccountAdmin(UserAdmin):  # type: ignore[type-arg]
    add_fieldsets = (*UserAdmin.add_fieldsets, ("Name", {"fields": ("first_name", "last_name")}))

    def get_inlines(self, request: HttpRequest, obj: User | None) -> Any:
        has_sign_on = obj and settings.STEPMARK_SSO
        return [MembershipInline, SignOnInline] if has_sign_on else [MembershipInline]

    def get_fieldsets(self, request: HttpRequest, obj: User | None = None) -> Any:
        fieldsets = super().get_fieldsets(request, obj)
        if settings.STEPMARK_PASSWORDS:
            return fieldsets
        return [
            (title, part | {"fields": [name for name in part["fields"] if "password" not in name]})
            for title, part in fieldsets
        ]

    def get_form(
        self, request: HttpRequest, obj: User | None = None, *args: Any, **options: Any
    ) -> Any:
        if not settings.STEPMARK_PASSWORDS:
            options["form"] = forms.ModelForm
        return super().get_form(request, obj, *args, **options)

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        obj.password = obj.password or no_password()
        super().save_model(request, obj, form, change)

    def user_change_password(self, request: HttpRequest, *args: Any, **options: Any) -> Any:
        if not settings.STEPMARK_PASSWORDS:
            raise Http404
        return super().user_change_password(request, *args, **options)

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        """Forbids deleting a student. Erasing one is thorough and is recorded, so use that."""
        studies = obj is not None and obj.memberships.filter(role=Role.STUDENT).exists()
        return not studies and super().has_delete_permission(request, obj)


@admin.register(Course)
class CourseAdmin(admin.ModelAdmin):  # type: ignore[type-arg]
    search_fields = ["code", "title"]
    inlines = [MembershipInline]

    def get_readonly_fields(self, request: HttpRequest, obj: Course | None = None) -> list[str]:
        """Fixes a course's time zone once it exists, since days late are counted in it."""
        return ["time_zone"] if obj else []
