"""The two requests by which an LMS launches Stepmark, and the way out of its frame."""

from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from marking.courses.access import site_address
from marking.lti.launch import browsers, contexts, entry, launches
from marking.lti.launch.claims import Message
from marking.lti.launch.framing import sessionless_page
from marking.lti.members import admission
from marking.lti.refusals import AGAIN, Refusal
from marking.lti.views import deep_linking
from marking.lti.views.pages import from_the_lms, offer_tab, ticketed

_ASKED = ("iss", "client_id", "lti_deployment_id", "login_hint", "lti_message_hint")
_LONGEST_REQUEST = 8000


@csrf_exempt
@from_the_lms
def login(request: HttpRequest) -> HttpResponse:
    given = request.POST if request.method == "POST" else request.GET
    asked = {name: given[name] for name in _ASKED if name in given}
    platform, query = launches.platform_for(asked), urlencode(asked)
    if len(query) > _LONGEST_REQUEST:
        raise Refusal("The LMS’s request is too long", AGAIN)
    known = browsers.first_party_secret(request) or browsers.secret(request)
    secret, here = known or browsers.new_secret(), f"{request.path}?{query}"
    onward = launches.authorisation_url(
        platform, asked, browsers.digest(secret), site_address(request)
    )
    response: HttpResponse
    if known or not browsers.is_framed(request):
        response = HttpResponseRedirect(onward)
    elif "cookie_sent" not in given:
        # Test for cookies now, since Moodle answers each request once and a new tab could not ask
        # again.
        response = HttpResponseRedirect(f"{here}&cookie_sent=1")
    else:
        context = {"again": here, "onward": onward, "secret": secret}
        response = sessionless_page("lti/no_cookies.html", context)
    browsers.remember(response, secret)
    return response


@csrf_exempt
@from_the_lms
def launch(request: HttpRequest) -> HttpResponse:
    if error := request.POST.get("error"):
        raise launches.refused_by_platform(error)
    signed, token = request.POST.get("state", ""), request.POST.get("id_token", "")
    if not (signed and token):
        raise Refusal("This address is for an LMS to open", AGAIN)
    state = launches.state_of(signed)
    if (
        not browsers.secret(request)
        and browsers.is_framed(request)
        and "browser" not in request.POST
    ):
        return sessionless_page("lti/recall.html", {"state": signed, "token": token})
    if not browsers.holds(request, state.browser):
        raise launches.in_another_browser()
    accepted = launches.accept(state, token)
    message = Message.restore(accepted.message)
    if context := entry.context_for(accepted.platform, message):
        contexts.note(context, message)
    if message.wants_deep_link:
        if context and not admission.awaits_proof(context, message.person):
            entry.place(context, message)
        return deep_linking.picker(accepted)
    if not browsers.secret(request):
        return offer_tab(accepted)
    # The session's cookie does not come with a cross-site POST, but does with the GET after it.
    return redirect("lti-enter", accepted.nonce)


@csrf_exempt
@from_the_lms
@require_POST
def new_tab(request: HttpRequest, nonce: str) -> HttpResponse:
    found = ticketed(request, nonce)
    secret = browsers.first_party_secret(request) or browsers.new_secret()
    launches.move_to_tab(found, browsers.digest(secret))
    response = redirect("lti-enter", nonce)
    browsers.remember(response, secret)
    return response
