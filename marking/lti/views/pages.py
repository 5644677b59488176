"""What the views that an LMS leads to have in common."""

import logging
from collections.abc import Callable
from functools import wraps

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache

from marking.lti.launch import browsers, launches
from marking.lti.launch.framing import sessionless_page
from marking.lti.models.links import Launch
from marking.lti.refusals import Refusal

_View = Callable[..., HttpResponse]

logger = logging.getLogger(__name__)


def from_the_lms(view: _View) -> _View:
    """Makes a view open to anyone and never cached, and shows any Refusal as a page."""

    @wraps(view)
    def refusing(request: HttpRequest, **arguments: str) -> HttpResponse:
        try:
            return view(request, **arguments)
        except Refusal as refusal:
            logger.warning("refused an LTI request: %s", refusal.cause)
            return sessionless_page("lti/refused.html", {"refusal": refusal}, status=refusal.status)

    return login_not_required(never_cache(refusing))


def ticketed(request: HttpRequest, nonce: str) -> Launch:
    """Finds the launch that a form belongs to, and checks the form's ticket and origin.

    It is for our pages that have no session.
    """
    launch = launches.find(nonce)
    is_right = constant_time_compare(request.POST.get("ticket", ""), launches.ticket(launch))
    if not (is_right and browsers.is_from_our_page(request)):
        raise launches.in_another_browser()
    return launch


def offer_tab(launch: Launch) -> HttpResponse:
    context = {"launch": launch, "ticket": launches.ticket(launch)}
    return sessionless_page("lti/new_tab.html", context)
