"""The forms for courses and their people."""

from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms

from marking.audit.recording import LONGEST_REASON
from marking.courses.class_lists import ListedPerson
from marking.courses.models import STAFF, Course, Membership, Role

_REGIONS = "Africa America Antarctica Asia Atlantic Australia Europe Indian Pacific"


@cache
def _time_zones() -> list[tuple[str, str]]:
    regions = _REGIONS.split()
    zones = sorted(zone for zone in available_timezones() if zone.split("/")[0] in regions)
    return [("", "Choose…"), *((zone, zone.replace("_", " ")) for zone in ["UTC", *zones])]


class CourseForm(forms.ModelForm):  # type: ignore[type-arg]
    time_zone = forms.ChoiceField(
        choices=_time_zones, help_text="Opening and due times are typed and shown in this zone."
    )

    class Meta:
        model = Course
        fields = ["title", "code", "time_zone"]


class StudentForm(forms.Form):
    first_name = forms.CharField(max_length=150, required=False)
    last_name = forms.CharField(max_length=150, required=False)
    number = forms.CharField(label="Student number", max_length=100, required=False)
    username = forms.CharField(label="University username", max_length=150, required=False)
    email = forms.EmailField(label="Email address", max_length=254, required=False)

    def clean(self) -> None:
        if not self.errors and not any(map(self.cleaned_data.get, ("number", "username", "email"))):
            raise forms.ValidationError("Give a student number, a username or an email address.")

    def row(self) -> ListedPerson:
        given = {name: value or None for name, value in self.cleaned_data.items()}
        name = " ".join(filter(None, (given["first_name"], given["last_name"])))
        return ListedPerson(row=1, id=given.pop("number"), name=name or None, **given)


class ClassListForm(forms.Form):
    file = forms.FileField(
        label="Class list",
        help_text="CSV or XLSX, with a student number, a username or an email address in each row.",
    )


class InvitationForm(forms.Form):
    email = forms.EmailField(label="Email address", max_length=254)
    role = forms.ChoiceField(
        choices=[(role.value, role.label) for role in STAFF],
        initial=Role.ASSISTANT,
        widget=forms.RadioSelect,
        help_text="An assistant reads scripts, marks and answers queries. A lecturer also sets "
        "and releases work, exports marks and manages people.",
    )


class MemberForm(forms.Form):
    role = forms.ChoiceField(choices=Role.choices)
    student_number = forms.CharField(max_length=100, required=False)
    extra_time_percent = forms.IntegerField(
        label="Extra time (%)",
        min_value=0,
        max_value=400,
        required=False,
        help_text="Added to the time limit of every exam on this course, even one under way. "
        "With 25%, an hour becomes 75 minutes.",
    )
    reason = forms.CharField(
        label="Reason for changing the extra time",
        required=False,
        max_length=LONGEST_REASON,
        help_text="Optional, for the audit trail, which the course’s lecturers read.",
    )

    def __init__(self, data: Any, member: Membership) -> None:
        super().__init__(data, initial=member.details())
        self.member = member
        if member.role != Role.STUDENT:
            self.fields = {"role": self.fields["role"]}

    def clean_student_number(self) -> str:
        number: str = self.cleaned_data["student_number"]
        others = self.member.course.class_list().exclude(pk=self.member.pk)
        changed = number and number != self.member.student_number
        if changed and (other := others.filter(student_number__iexact=number).first()):
            raise forms.ValidationError(f"That is the number of {other.user}.")
        return number

    def clean_extra_time_percent(self) -> int:
        return self.cleaned_data["extra_time_percent"] or 0
