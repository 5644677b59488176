"""The form on which a lecturer sets an assignment, or changes it."""

from collections.abc import Iterable
from copy import copy
from typing import Any

from django import forms
from django.db import transaction
from django.http import QueryDict

from checks.errors import InputError
from marking.assignments.models import Assignment, Mode
from marking.assignments.setup import cautions
from marking.assignments.setup.fields import Cautions, LocalTimeField
from marking.assignments.setup.marking_rules import MARKING_RULES, MarkingRulesForm
from marking.assignments.setup.problem_choices import ProblemChoice, in_order, offers
from marking.assignments.setup.questions import has_started, set_questions
from marking.audit.recording import LONGEST_REASON
from problems.models import OwnProblem

_HOMEWORK = ("tries", "retry_percent", "hint_percent", "late_days", "late_percent")
_EXAM = ("minutes", "access_code")
#: The fields that each mode does not use. Their defaults are stored, whatever was typed.
_UNUSED: dict[str, tuple[str, ...]] = {
    Mode.PRACTICE: ("due_at", *_HOMEWORK, *_EXAM),
    Mode.HOMEWORK: _EXAM,
    Mode.EXAM: _HOMEWORK,
}
_ZERO_IF_EMPTY = (*_HOMEWORK[1:], "unit_slip_percent")


class AssignmentForm(MarkingRulesForm, forms.ModelForm):  # type: ignore[type-arg]
    mode = forms.ChoiceField(choices=Mode.choices, widget=forms.RadioSelect, required=False)
    givens = forms.ChoiceField(
        widget=forms.RadioSelect,
        initial="own",
        choices=[
            ("own", "Each student gets a variant of their own"),
            ("same", "Everyone gets the problem’s default givens, as in a worked example"),
        ],
    )
    reason = forms.CharField(
        label="Reason for the change",
        required=False,
        max_length=LONGEST_REASON,
        help_text="Optional, for the audit trail.",
    )
    #: Carries the errors of the list of `offers`, which the template draws itself.
    problems = forms.Field(required=False)
    #: The course's newest assignment when the page was opened, to detect a double click.
    newest = forms.IntegerField(
        required=False, min_value=0, max_value=2**62, widget=forms.HiddenInput
    )

    class Meta:
        model = Assignment
        fields = ["title", "mode", "opens_at", "due_at", *_HOMEWORK, *_EXAM, *MARKING_RULES]
        labels = {
            "tries": "Tries at each question",
            "retry_percent": "Cost of a retry (%)",
            "hint_percent": "Cost of a hint (%)",
            "late_days": "Days that late work is taken",
            "late_percent": "Cost of a day late (%)",
            "minutes": "Time limit (minutes)",
        }
        help_texts = {
            "tries": "Leave empty for no limit. The best try counts.",
            "retry_percent": "For each earlier try, off only the marks that the new try adds.",
            "hint_percent": "Off the marks of that step.",
            "late_days": "With 0, it closes when it is due.",
            "late_percent": "For each day or part of one, off only the marks that a late try adds.",
            "minutes": "From when each student starts. Their extra time is added.",
            "access_code": "Optional. Students type it to start, so give it out in the hall.",
        }

    def __init__(
        self, data: QueryDict | None, assignment: Assignment, own_problems: Iterable[OwnProblem]
    ) -> None:
        super().__init__(data, instance=copy(assignment))
        self.stored = assignment if assignment.pk else None
        self.started = has_started(assignment)
        #: The labels of the fields that were changed on the page, but have been locked since.
        self.too_late: list[str] = []
        self.cautions = Cautions()
        self.questions = list(assignment.questions.select_related("version") if self.stored else ())
        self.offers = offers(self.questions, own_problems)
        self.chosen: list[ProblemChoice] = []
        self._fit_fields(assignment)
        if self.questions:
            self.initial["givens"] = "same" if self.questions[0].fixed_variant_id else "own"
        if data is not None:
            for offer in self.offers:
                offer.read(data)
        if self.started:
            self._lock()

    def _fit_fields(self, assignment: Assignment) -> None:
        zone = assignment.course.zone
        self.fields["opens_at"] = LocalTimeField(
            zone, assignment.opens_at, label="Opens", help_text="Leave empty to open it at once."
        )
        self.fields["due_at"] = LocalTimeField(
            zone, assignment.due_at, label="Due or closing time", help_text="Leave empty for none."
        )
        for name in _ZERO_IF_EMPTY:
            self.fields[name].required = False
        for name in ("tries", "minutes"):
            self.fields[name].widget.attrs.update(min=1)
        for name in MARKING_RULES:
            self.fields[name].show_hidden_initial = True
        self.fields["access_code"].widget.attrs.update(autocomplete="off")
        newest = assignment.course.assignments.last()
        self.initial["newest"] = newest.pk if newest else 0

    def _lock(self) -> None:
        """Disable the fields that are fixed once a student starts, and note edits to them."""
        if "problems" in self.data:
            try:
                changed = self._changes_problems(in_order(self.offers))
            except InputError:
                changed = True
            self.too_late += ["“Problems”"] * changed
        for name in ("mode", "givens", *MARKING_RULES):
            if name in self.data and name in self.changed_data:
                self.too_late.append(f"“{self[name].label}”")
            self.fields[name].disabled = True

    def _changes_problems(self, chosen: list[ProblemChoice]) -> bool:
        as_set = [(question.version, question.steps) for question in self.questions]
        return [(offer.stored, offer.steps) for offer in chosen] != as_set

    @property
    def rules_have_errors(self) -> bool:
        return any(name in self.errors for name in MARKING_RULES)

    def clean_problems(self) -> None:
        if self.started:
            return
        if set(self.data.getlist("problems")) - {offer.name for offer in self.offers}:  # type: ignore[attr-defined]
            raise forms.ValidationError("One of those problems is no longer offered. Choose again.")
        try:
            self.chosen = in_order(self.offers)
        except InputError as error:
            raise forms.ValidationError(str(error)) from None

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        mode = data["mode"] = data.get("mode") or self.instance.mode
        for name in _UNUSED[mode]:
            self.errors.pop(name, None)
            data[name] = Assignment._meta.get_field(name).get_default()  # type: ignore[union-attr]
        for name in _ZERO_IF_EMPTY:
            if name in data:
                data[name] = data[name] or 0
        # An unedited rule keeps its stored value, which a regrade may have changed meanwhile.
        for name in MARKING_RULES:
            if name in data and name not in self.changed_data:
                data[name] = getattr(self.instance, name)
        # The model form would skip a field that has a default and was not sent.
        for name in (*_UNUSED[mode], *_ZERO_IF_EMPTY):
            if name in data:
                setattr(self.instance, name, data[name])
        self._check_times(data)
        return data

    def _check_times(self, data: dict[str, Any]) -> None:
        opens, due = data.get("opens_at"), data.get("due_at")
        if opens and due and due <= opens:
            self.add_error("due_at", "This must come after the opening time.")
        if data["mode"] == Mode.EXAM and data.get("minutes", 0) is None:
            self.add_error("minutes", "An exam needs a time limit.")
        if data.get("late_percent") and data.get("late_days") == 0:
            self.add_error("late_days", "Late work has a cost, so say for how long it is taken.")
        if data.get("late_days") and data.get("due_at", 0) is None:
            self.add_error("due_at", "Work can be late only if it has a due time.")

    @property
    def _same_givens(self) -> bool:
        return bool(self.cleaned_data["givens"] == "same")

    @property
    def _sets_questions(self) -> bool:
        changed = "givens" in self.changed_data or self._changes_problems(self.chosen)
        return changed and not self.started

    def is_ready(self) -> bool:
        """Whether it is valid, and the lecturer has accepted whatever `cautions` it raises."""
        if not self.is_valid():
            return False
        before, after = self.stored, self.instance
        self.cautions = Cautions(cautions.about_times(before, after))
        if self._sets_questions or (before and before.mode != after.mode):
            self.cautions += cautions.about_givens(after, self.chosen, self._same_givens)
        if before and self.started:
            self.cautions += cautions.about_work_done(before, after)
        return self.cautions.accepted_by(self.data.get("accepted"))

    def already_set(self) -> Assignment | None:
        """The assignment that an earlier click on this same page created, if there is one."""
        if self.stored or self.cleaned_data["newest"] is None:
            return None
        since = Assignment.objects.filter(pk__gt=self.cleaned_data["newest"])
        return since.filter(course=self.instance.course, title=self.instance.title).first()

    @transaction.atomic
    def save(self, commit: bool = True) -> Assignment:
        assignment: Assignment = super().save(commit=False)
        # Only these fields are written, so as not to undo a release or regrade made meanwhile.
        written = [name for name in self.Meta.fields if not self.fields[name].disabled]
        assignment.save(update_fields=written if self.stored else None)
        if self._sets_questions:
            set_questions(
                assignment,
                [offer.version() for offer in self.chosen],
                same_givens=self._same_givens,
                steps=[offer.steps for offer in self.chosen],
            )
        return assignment
