"""What the forms for setting work and for extensions share."""

import hashlib
from datetime import UTC, datetime
from typing import Any
from zoneinfo import ZoneInfo

from django import forms

_TYPED = "%Y-%m-%dT%H:%M"
_YEARS = range(2000, 2200)


class LocalTimeField(forms.Field):
    """A field for a date and time in a course's time zone. `stored` is its value before editing."""

    def __init__(self, zone: ZoneInfo, stored: datetime | None = None, **options: Any) -> None:
        widget = forms.DateTimeInput({"type": "datetime-local"})
        super().__init__(widget=widget, required=False, **options)
        self.zone, self.stored = zone, stored

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, datetime):
            return value.astimezone(self.zone).strftime(_TYPED)
        return value

    def to_python(self, value: Any) -> datetime | None:
        if not value:
            return None
        # An unedited value is kept, even in an hour that the clocks repeat.
        if value == self.prepare_value(self.stored):
            return self.stored
        try:
            typed = datetime.fromisoformat(value.strip())
        except ValueError:
            typed = None
        if typed is None or typed.tzinfo or ":" not in value or typed.year not in _YEARS:
            raise forms.ValidationError("Give a date and a time, such as 2030-01-31 17:00.")
        first, second = (typed.replace(tzinfo=self.zone, fold=n).astimezone(UTC) for n in (0, 1))
        if first == second:
            return first
        when = f"{typed:%H:%M} on {typed.day} {typed:%B %Y}"
        if first > second:
            fault = f"{when} does not exist in {self.zone.key}: the clocks go forward past it."
        else:
            fault = f"{when} happens twice in {self.zone.key}: the clocks go back that night."
        raise forms.ValidationError(f"{fault} Choose an earlier or a later time.")


class Cautions(list[str]):
    """Warnings about a change, which is not made until the lecturer has accepted them."""

    @property
    def token(self) -> str:
        """A hash of the warnings. The form posts it back as `accepted`, to accept exactly these."""
        return hashlib.sha256("\n".join(self).encode()).hexdigest()[:16]

    def accepted_by(self, token: str | None) -> bool:
        return not self or token == self.token


def counted(number: float, noun: str) -> str:
    """A number with its noun, such as "1 mark" or "2 marks"."""
    return f"{number:g} {noun}{'' if number == 1 else 's'}"
