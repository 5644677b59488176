"""Who may show Stepmark in a frame: the LMS that launched a session, and nobody else."""

from collections.abc import Callable, Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from marking.lti.addresses import origin
from marking.lti.launch.browsers import is_framed
from marking.lti.launch.claims import Message
from marking.lti.models.links import Platform

_Handler = Callable[[HttpRequest], HttpResponse]
_SESSION_KEY = "lti_framed_by"


def origins(platform: Platform, message: Message) -> list[str]:
    """Lists the origins at which the LMS may frame us.

    Canvas's pages are not at its issuer's address, so the signed return address counts too.
    """
    urls = platform.issuer, platform.auth_url, message.return_url
    return sorted({origin(url) for url in urls} - {""})


def allow_session(request: HttpRequest, ancestors: list[str]) -> None:
    if is_framed(request) and request.session.get(_SESSION_KEY) != ancestors:
        request.session[_SESSION_KEY] = ancestors


def sessionless_page(
    template: str,
    context: dict[str, Any],
    *,
    status: int = 200,
    ancestors: Sequence[str] = ("*",),
    posts_to: Sequence[str] = (),
) -> HttpResponse:
    """Renders a page with nothing about who is signed in, so by default any site may frame it."""
    response = HttpResponse(render_to_string(template, context), status=status)
    _allow(response, {"frame-ancestors": ancestors, "form-action": ["'self'", *posts_to]})
    return response


def let_the_lms_frame(get_response: _Handler) -> _Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        route = request.resolver_match.url_name if request.resolver_match else None
        if route == "sign-in" and request.method == "GET" and is_framed(request):
            # The sign-in page may not be framed, so the browser would show its own error.
            return sessionless_page("lti/signed_out.html", {})
        # Only a session that is loaded already, so that this never costs a query.
        is_undecided = request.session.accessed and not hasattr(response, "_csp_replace")
        if is_undecided and (ancestors := request.session.get(_SESSION_KEY)):
            _allow(response, {"frame-ancestors": ancestors})
        return response

    return middleware


def _allow(response: HttpResponse, directives: dict[str, Sequence[str]]) -> None:
    """Sets one response's policy.

    The decorators of django-csp and Django take only fixed values.
    """
    vars(response).update(_csp_replace=directives, xframe_options_exempt=True)
