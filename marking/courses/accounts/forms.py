"""The forms by which people make an account and get into it."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.password_validation import validate_password

from marking.common.throttles import PASSWORDS, RESETS, Throttled
from marking.courses.accounts.passwords import folded
from marking.courses.accounts.users import UNCLAIMED, known_as, may_reset, no_password
from marking.courses.models import User

_GOOD_PASSWORD = "At least 8 characters, and not a common one."


def _email(**options: Any) -> forms.EmailField:
    widget = forms.EmailInput({"autocomplete": "email"})
    return forms.EmailField(label="Email address", max_length=150, widget=widget, **options)


def _name(autocomplete: str, **options: Any) -> forms.CharField:
    widget = forms.TextInput({"autocomplete": autocomplete})
    return forms.CharField(max_length=150, widget=widget, **options)


def _password(label: str, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, max_length=1000, strip=False, widget=widget, **options)


class SignInForm(auth_forms.AuthenticationForm):
    username = auth_forms.UsernameField(label="Username or email address")
    error_messages = auth_forms.AuthenticationForm.error_messages | {
        "invalid_login": "That is not the correct username or email address and password."
    }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        # With single sign-on, a cursor here would invite people to type the university's password.
        self.fields["username"].widget.attrs["autofocus"] = not settings.STEPMARK_SSO


class NewPasswordForm(auth_forms.SetPasswordForm):  # type: ignore[type-arg]
    new_password1 = _password("New password", help_text=_GOOD_PASSWORD)
    new_password2 = _password("New password again")


class ChangePasswordForm(NewPasswordForm, auth_forms.PasswordChangeForm):
    """Asks for the old password first."""

    def clean_old_password(self) -> str:
        try:
            PASSWORDS.spend(self.user.pk)
        except Throttled as refusal:
            raise forms.ValidationError(str(refusal)) from None
        password = super().clean_old_password()
        PASSWORDS.refund(self.user.pk)
        return password


class PasswordForm(forms.Form):
    """Sets a password, and any other field, on `user`, but does not save it."""

    email = _email(required=False, help_text="Optional. You can then sign in with it.")
    password1 = _password("Password", help_text=_GOOD_PASSWORD)
    password2 = _password("Password again")

    def __init__(self, data: Any, user: User) -> None:
        super().__init__(data)
        self.user = user
        if user.pk and (user.email or not user.is_unclaimed):
            del self.fields["email"]
        if settings.STEPMARK_DEMO:  # It keeps no passwords: an account lasts until sign-out.
            del self.fields["password1"], self.fields["password2"]
            user.password = no_password()

    def clean_email(self) -> str:
        email: str = self.cleaned_data["email"]
        if known_as(email).exclude(UNCLAIMED).exists():
            raise forms.ValidationError("There is already an account with it. Sign in to that.")
        return email

    def clean(self) -> None:
        given = self.cleaned_data
        for name in given.keys() & {"first_name", "last_name", "email"}:
            setattr(self.user, name, given[name])
        if not given.keys() >= {"password1", "password2"}:
            return
        if given["password1"] != given["password2"]:
            self.add_error("password2", "The two passwords differ.")
            return
        try:
            validate_password(given["password1"], self.user)
        except forms.ValidationError as error:
            self.add_error("password1", error)
        if not self.errors:
            self.user.set_password(given["password1"])


class AccountForm(PasswordForm):
    first_name = _name("given-name")
    last_name = _name("family-name", required=False)
    email = _email(help_text="Your university address. You will sign in with it.")

    field_order = ["first_name", "last_name", "email", "number"]

    def __init__(self, data: Any) -> None:
        super().__init__(data, User())


class NumberForm(forms.Form):
    number = forms.CharField(
        label="Student number",
        max_length=100,
        required=False,
        help_text="If you have none, give your university username.",
    )


class JoiningAccountForm(NumberForm, AccountForm):
    pass


class CodeForm(forms.Form):
    code = forms.CharField(
        label="Join code",
        max_length=300,
        help_text="Eight letters and digits, from your lecturer.",
        widget=forms.TextInput({"autocomplete": "off", "autocapitalize": "characters"}),
    )


class FindAccountForm(forms.Form):
    name = forms.CharField(label="Username or email address", max_length=254)


class ResetForm(forms.Form):
    email = forms.EmailField(
        label="Email address", max_length=254, widget=forms.EmailInput({"autocomplete": "email"})
    )

    def clean_email(self) -> str:
        email: str = self.cleaned_data["email"]
        try:
            RESETS.spend(folded(email))
        except Throttled as refusal:
            raise forms.ValidationError(f"{refusal} A link already sent still works.") from None
        return email

    def users(self) -> list[User]:
        found = User.objects.filter(email__iexact=self.cleaned_data["email"], is_active=True)
        return list(filter(may_reset, found))
