"""The forms that give more time."""

from datetime import datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.http import QueryDict
from django.utils import timezone

from marking.assignments.setup.extensions import MOST_MINUTES
from marking.assignments.setup.fields import LocalTimeField
from marking.assignments.timing import Timetable, days_later


class _ReasonForm(forms.Form):
    reason = forms.CharField(max_length=500, help_text="Only this course’s lecturers see it.")


class ExtensionForm(_ReasonForm):
    """Gives one student more time. A field left empty keeps what the student already has."""

    days = forms.IntegerField(label="Days", required=False, min_value=1, max_value=365)
    minutes = forms.IntegerField(
        label="Extra minutes",
        required=False,
        min_value=0,
        max_value=MOST_MINUTES,
        help_text="In all, on top of any extra time. They move the closing time too.",
    )

    def __init__(self, data: QueryDict | None, times: Timetable) -> None:
        super().__init__(data)
        self.times = times
        assignment, zone = times.assignment, times.assignment.course.zone
        word = "closing" if assignment.is_exam else "due"
        self.fields["days"].help_text = f"After the class’s {word} time, at the same time of day."
        self.fields["until"] = LocalTimeField(
            zone, label=f"Or a new {word} time", help_text=f"On the course’s clock, {zone.key}."
        )
        self.order_fields(["minutes", "days", "until", "reason"])
        if not assignment.is_exam:
            del self.fields["minutes"]
        if assignment.due_at is None:
            del self.fields["days"], self.fields["until"]

    def clean_until(self) -> datetime | None:
        until: datetime | None = self.cleaned_data["until"]
        due = self.times.assignment.due_at
        if until and due and until <= due:
            raise forms.ValidationError("This must be later than the class’s time.")
        return until

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("days") and data.get("until"):
            self.add_error("until", "Give a number of days or a new time, but not both.")
        elif not self.errors and not any(data.get(name) for name in ("days", "until", "minutes")):
            raise forms.ValidationError("Say how much more time to give.")

    @property
    def terms(self) -> dict[str, Any]:
        """The times of the new extension."""
        data, assignment, held = self.cleaned_data, self.times.assignment, self.times.extension
        due_at = data.get("until") or (held.due_at if held else None)
        if data.get("days") and assignment.due_at:
            due_at = days_later(assignment.due_at, data["days"], assignment.course.zone)
        minutes = data.get("minutes")
        if minutes is None:
            minutes = held.extra_minutes if held else 0
        return {"due_at": due_at, "extra_minutes": minutes}


class GiveBackForm(_ReasonForm):
    """Reopens one student's finished exam."""

    minutes = forms.IntegerField(
        label="Minutes from now",
        min_value=1,
        max_value=7 * 24 * 60,
        help_text="If more than this is left of their own time, they keep it.",
    )
    field_order = ["minutes", "reason"]


class MakeUpForm(_ReasonForm):
    """Adds minutes for everyone who was sitting an exam when it was interrupted."""

    minutes = forms.IntegerField(label="Minutes to add", min_value=1, max_value=24 * 60)

    def __init__(self, data: QueryDict | None, zone: ZoneInfo) -> None:
        super().__init__(data)
        self.fields["since"] = LocalTimeField(
            zone,
            label="When the interruption began",
            help_text=f"On the course’s clock, {zone.key}.",
        )
        self.fields["since"].required = True
        self.order_fields(["since", "minutes", "reason"])

    def clean_since(self) -> datetime:
        since: datetime = self.cleaned_data["since"]
        if not timedelta() <= timezone.now() - since <= timedelta(days=1):
            raise forms.ValidationError("This must be within the last 24 hours.")
        return since
