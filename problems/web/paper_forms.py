"""The form with which a lecturer asks for printed papers."""

from django import forms

MOST_PAPERS = 2000


class PapersForm(forms.Form):
    count = forms.IntegerField(
        label="Number of papers",
        initial=30,
        min_value=1,
        max_value=MOST_PAPERS,
        help_text=f"Up to {MOST_PAPERS} at a time.",
    )
    seed = forms.IntegerField(
        label="First seed",
        min_value=0,
        max_value=10**15,
        help_text="The same seed gives the same papers again. For more, start after the last one.",
    )
