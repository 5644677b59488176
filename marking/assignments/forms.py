import re
from collections.abc import Iterable
from typing import Any, cast

from django import forms
from django.db import transaction
from django.http import QueryDict

from checks.errors import InputError
from checks.nodes import Node
from marking.assignments.drafts import Stamp
from marking.assignments.models import Assignment, Attempt, Submission
from marking.assignments.scripts import with_quotes
from marking.assignments.setting import set_questions
from marking.courses.models import DecimalMark
from marking.marker.results import Policy
from problems.library import find_problem, library_names, library_text
from problems.models import OwnProblem, ProblemVersion

#: Far above any real answer, an essay included. Longer text is refused, never cut short.
MAX_STORED_LENGTH = 20_000
# PostgreSQL stores neither, so each becomes the visible "unknown character" sign.
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
MARKING_RULES = ("follow_through_percent", "unit_slip_percent", "tolerance", "figures")


class StampForm(forms.Form):
    """What the question page sends beside the answers."""

    writer = forms.UUIDField()
    base = forms.IntegerField(min_value=0, max_value=2**48)
    sequence = forms.IntegerField(min_value=1, max_value=2**24)
    decimal_mark = forms.ChoiceField(choices=DecimalMark.choices)

    def stamp(self) -> Stamp:
        return Stamp(*(self.cleaned_data[name] for name in ("writer", "base", "sequence")))


def typed_answers(data: QueryDict, steps: tuple[Node, ...]) -> dict[str, str]:
    """The text in each step's box, as typed. Empty boxes are left out."""
    return {step.id: storable(text) for step in steps if (text := data.get(f"answer-{step.id}"))}


def storable(text: str) -> str:
    return _UNSTORABLE.sub("\ufffd", text).replace("\r\n", "\n")


class AssignmentForm(forms.ModelForm):  # type: ignore[type-arg]
    problems = forms.MultipleChoiceField(
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one problem."},
    )
    givens = forms.ChoiceField(
        widget=forms.RadioSelect,
        initial="own",
        choices=[
            ("own", "Each student gets a variant of their own"),
            ("same", "Everyone gets the problem’s default givens, as in a worked example"),
        ],
    )
    field_order = ["title", "problems", "givens"]

    class Meta:
        model = Assignment
        fields = ["title", "tries", *MARKING_RULES]
        labels = {
            "tries": "Tries at each question",
            "follow_through_percent": "Follow-through (%)",
            "unit_slip_percent": "Unit slip (%)",
            "figures": "Significant figures",
        }
        help_texts = {
            "tries": "Leave empty for unlimited tries. A student’s latest submission counts.",
            "follow_through_percent": "The share of a step’s marks given for the right method "
            "on the student’s own earlier, wrong value.",
            "unit_slip_percent": "The share given where only the unit or a power of ten is wrong.",
            "tolerance": "Such as 2% or 0.5 kN, for steps that set none. Leave empty for 1%.",
            "figures": "The fewest that earn a mark. Leave empty to accept any fair rounding.",
        }

    def __init__(self, *args: Any, own_problems: Iterable[OwnProblem], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        #: The labels of the fields that were changed on the page, but have been locked since.
        self.too_late: list[str] = []
        assignment = self.instance
        questions = list(assignment.questions.select_related("version")) if assignment.pk else []
        self._versions = {question.version.name: question.version for question in questions}
        set_already = list(self._versions)
        # Under the problem's name, not the version's, so that the latest is set on saving.
        for own in own_problems:
            if (latest := own.latest_version()) and latest.name not in set_already:
                self._versions[own.name] = latest
        titles = {name: version.label for name, version in self._versions.items()}
        library = {name: find_problem(name).title for name in library_names()}
        titles |= {name: title for name, title in library.items() if name not in titles}
        cast(forms.ChoiceField, self.fields["problems"]).choices = list(titles.items())
        self.fields["tries"].widget.attrs.update(min=1, max=100)
        self.fields["follow_through_percent"].widget.attrs.update(max=100)
        self.fields["unit_slip_percent"].widget.attrs.update(max=100)
        self.fields["unit_slip_percent"].required = False
        self.fields["tolerance"].widget.attrs.update(size=8)
        self.fields["figures"].widget.attrs.update(min=1, max=12)
        if not questions:
            return
        self.initial["problems"] = set_already
        self.initial["givens"] = "same" if questions[0].fixed_variant_id else "own"
        if Attempt.objects.filter(question__assignment=assignment).exists():
            self._lock("problems", "Fixed, because a student has started.")
            self._lock("givens", "Fixed, because a student has started.")
        if Submission.objects.filter(attempt__question__assignment=assignment).exists():
            for name in MARKING_RULES:
                self._lock(name, "Fixed, so that every script is marked alike.")

    def clean_unit_slip_percent(self) -> int:
        return self.cleaned_data["unit_slip_percent"] or 0

    def clean_tolerance(self) -> str:
        try:
            return Policy(tolerance=self.cleaned_data["tolerance"]).tolerance
        except InputError as error:
            raise forms.ValidationError(f"{with_quotes(str(error))}.") from None

    def _lock(self, name: str, why: str) -> None:
        field = self.fields[name]
        field.help_text = why
        if name in self.data and field.has_changed(self.initial[name], self[name].data):
            self.too_late.append(f"“{self[name].label}”")
        field.disabled = True

    def _version(self, name: str) -> ProblemVersion:
        return self._versions.get(name) or ProblemVersion.store(name, library_text(name))

    @transaction.atomic
    def save(self, commit: bool = True) -> Assignment:
        assignment: Assignment = super().save(commit=False)
        # Only this form's fields are written, so that a release made meanwhile stands.
        assignment.save(update_fields=self.Meta.fields if assignment.pk else None)
        if {"problems", "givens"} & set(self.changed_data):
            names = dict.fromkeys(self.cleaned_data["problems"])
            set_questions(
                assignment,
                [self._version(name) for name in names],
                same_givens=self.cleaned_data["givens"] == "same",
            )
        return assignment
