from django.contrib import admin
from django.contrib.auth.admin import UserAdmin

from marking.courses.models import Course, Membership, User

admin.site.site_header = admin.site.site_title = "Stepmark"
admin.site.index_title = "Accounts and courses"


class MembershipInline(admin.TabularInline):  # type: ignore[type-arg]
    model = Membership
    autocomplete_fields = ["user", "course"]
    extra = 1


@admin.register(User)
class AccountAdmin(UserAdmin):  # type: ignore[type-arg]
    add_fieldsets = (*UserAdmin.add_fieldsets, ("Name", {"fields": ("first_name", "last_name")}))
    inlines = [MembershipInline]


@admin.register(Course)
class CourseAdmin(admin.ModelAdmin):  # type: ignore[type-arg]
    search_fields = ["code", "title"]
    inlines = [MembershipInline]
