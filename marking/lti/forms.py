"""The forms for registering an LMS, and for saying which course one of its courses is."""

from typing import Any

from django import forms
from django.conf import settings

from marking.courses.forms import CourseForm
from marking.courses.models import Course, User
from marking.lti.addresses import origin
from marking.lti.json_values import is_identifier
from marking.lti.launch.contexts import lectured_by
from marking.lti.models.links import Context, Platform


def _is_address(url: str) -> None:
    if not origin(url) or "#" in url:
        raise forms.ValidationError("Give a whole address that begins with https://.")


def _address(label: str, help_text: str = "") -> forms.CharField:
    return forms.CharField(
        label=label, max_length=1000, validators=[_is_address], help_text=help_text
    )


class _Words(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        words = list(dict.fromkeys(super().clean(value).split()))
        if not all(map(is_identifier, words)):
            raise forms.ValidationError("An ID is plain text of at most 255 characters.")
        return words


class PlatformForm(forms.ModelForm):  # type: ignore[type-arg]
    deployment_ids = _Words(
        label="Deployment IDs",
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text="One a line. A launch from any other is refused, on a page that shows its ID.",
    )
    auth_url = _address(
        "Authentication request URL", "Also called the OIDC authorisation endpoint."
    )
    token_url = _address("Access token URL")
    jwks_url = _address("Public keyset URL", "The LMS’s own keys, as a JWKS.")

    class Meta:
        model = Platform
        fields = [
            *("name", "issuer", "client_id", "deployment_ids", "auth_url", "token_url"),
            *("jwks_url", "token_audience", "is_active"),
        ]
        labels = {"client_id": "Client ID", "is_active": "Switched on"}
        help_texts = {
            "name": "What your students call it, such as Moodle.",
            "issuer": "Moodle calls it the platform ID. It must match to the letter.",
            "token_audience": "Leave it empty, unless the LMS gives one.",
            "is_active": "While it is off, no launch is taken and no mark is sent.",
        }
        error_messages = {
            "__all__": {"unique_together": "That issuer and client ID are registered already."}
        }

    def __init__(self, data: Any, instance: Platform | None = None) -> None:
        super().__init__(data, instance=instance)
        if instance and instance.contexts.exists():
            self.fields["issuer"].disabled = True
            self.fields["issuer"].help_text = "Accounts are keyed on it, so it cannot be changed."

    def clean_issuer(self) -> str:
        issuer: str = self.cleaned_data["issuer"]
        _is_address(issuer)
        sign_on = settings.STEPMARK_SSO
        is_shared = sign_on and sign_on.issuer.rstrip("/") == issuer.rstrip("/")
        if is_shared and issuer != self.instance.issuer:
            raise forms.ValidationError(
                "That is the issuer of single sign-on, whose accounts the LMS could then open."
            )
        return issuer

    def save(self, commit: bool = True) -> Any:
        if "jwks_url" in self.changed_data:
            self.instance.public_keys, self.instance.keys_fetched_at = [], None
        return super().save(commit)


class DisconnectForm(forms.Form):
    context = forms.ModelChoiceField(
        Context.objects.none(),
        label="Course to disconnect",
        empty_label="Choose…",
        help_text="No more marks are sent, and its lecturer is asked to connect it again. "
        "People, work and marks stay, here and in the LMS.",
    )

    def __init__(self, data: Any, platform: Platform) -> None:
        super().__init__(data)
        self.connected = platform.contexts.select_related("course").order_by("title", "pk")
        field: Any = self.fields["context"]
        field.queryset = self.connected
        field.label_from_instance = lambda context: f"{context}, which is {context.course} here"


class OwnCourseForm(forms.Form):
    course = forms.ModelChoiceField(
        Course.objects.none(), label="Your course", empty_label="Choose…"
    )

    def __init__(self, data: Any, lecturer: User) -> None:
        super().__init__(data)
        self.courses = lectured_by(lecturer)
        self.fields["course"].queryset = self.courses  # type: ignore[attr-defined]


def new_course_form(data: Any, title: str, label: str) -> CourseForm:
    code = label if label != title and len(label) <= 30 else ""
    return CourseForm(data, initial={"title": title or label, "code": code, "time_zone": ""})
