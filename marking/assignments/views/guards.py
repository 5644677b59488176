"""Refusals that a student's views share."""

import logging
from collections.abc import Callable
from functools import wraps

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from checks.errors import InputError
from marking.assignments.views.answering import Posted, View, save_and_show
from marking.common.throttles import Throttle, Throttled

logger = logging.getLogger(__name__)


def throttled(throttle: Throttle) -> Callable[[View], View]:
    """Limit how often a view is called. A refused request still saves the answers sent with it.

    Put it below `takes_answers`.
    """

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, attempt_id: int) -> HttpResponse:
            try:
                throttle.spend(request.user.pk)
            except Throttled as refusal:
                why = f"{refusal} Your answers are saved."
            else:
                return view(request, attempt_id=attempt_id)

            def refuse(posted: Posted) -> None:
                raise Throttled(why)

            return save_and_show(request, attempt_id, refuse)

        return guarded

    return decorate


def explains_no_variant(view: View) -> View:
    """Show an error page if no variant can be drawn.

    The cause is logged and not shown, since it may quote the problem's formulas.
    """

    @wraps(view)
    def guarded(request: HttpRequest, question_id: int) -> HttpResponse:
        try:
            return view(request, question_id=question_id)
        except InputError as error:
            logger.error("question %s could not be opened: %s", question_id, error)
            return render(request, "assignments/no_variant.html", status=409)

    return guarded
