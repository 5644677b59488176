"""Making and revoking one's own tokens."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from checks.errors import InputError
from marking.api import tokens
from marking.courses.access import posted, signed_in


class TokenForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="What will use it, such as “Marks script”.")


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def token_list(request: HttpRequest) -> HttpResponse:
    """Lists and makes tokens. A new secret is shown in the reply, so no session ever holds it."""
    user, form, secret = signed_in(request), TokenForm(posted(request)), ""
    if form.is_valid():
        try:
            secret, form = tokens.issue(user, form.cleaned_data["name"]), TokenForm()
        except InputError as error:
            form.add_error("name", str(error))
    context = {"form": form, "secret": secret, "tokens": tokens.live(user)}
    return render(request, "api/tokens.html", context, status=422 if form.errors else 200)


@require_POST
def revoke(request: HttpRequest, token_id: int) -> HttpResponse:
    """Revokes a token. One that is already gone is no error, since that may be a double click."""
    if token := signed_in(request).api_tokens.filter(pk=token_id).first():
        token.delete()
        messages.success(request, f"“{token}” is revoked.")
    return redirect("api-tokens")
