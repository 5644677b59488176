"""The rules that a lecturer chooses when setting work, and may change by a regrade."""

from django import forms

from checks.errors import InputError
from checks.units import MAX_FIGURES
from marking.common.quotes import with_quotes
from marking.marker.results import Policy


class MarkingRulesForm(forms.Form):
    follow_through_percent = forms.IntegerField(
        label="Follow-through (%)",
        min_value=0,
        max_value=100,
        help_text="The share of a step’s marks given for the right method "
        "on the student’s own earlier, wrong value.",
    )
    unit_slip_percent = forms.IntegerField(
        label="Unit slip (%)",
        min_value=0,
        max_value=100,
        help_text="The share given where only the unit or a power of ten is wrong.",
    )
    tolerance = forms.CharField(
        required=False,
        max_length=40,
        widget=forms.TextInput({"size": 8}),
        help_text="Such as 2% or 0.5 kN, for steps that set none. Leave empty for 1%.",
    )
    figures = forms.IntegerField(
        label="Significant figures",
        required=False,
        min_value=1,
        max_value=MAX_FIGURES,
        help_text="The fewest that earn a mark. Leave empty to accept any fair rounding.",
    )

    def clean_tolerance(self) -> str:
        try:
            return Policy(tolerance=self.cleaned_data["tolerance"]).tolerance
        except InputError as error:
            raise forms.ValidationError(f"{with_quotes(str(error))}.") from None


MARKING_RULES = tuple(MarkingRulesForm.base_fields)
