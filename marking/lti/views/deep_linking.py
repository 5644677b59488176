"""Choosing an assignment in the LMS's dialog, where there may be no session."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from marking.courses.access import site_address
from marking.courses.models import Course
from marking.lti import deep_links
from marking.lti.launch import contexts, entry, framing, launches
from marking.lti.launch.claims import Message
from marking.lti.members import admission
from marking.lti.models.links import Launch
from marking.lti.refusals import AGAIN, Refusal
from marking.lti.views.pages import from_the_lms, ticketed


def picker(launch: Launch, notice: str = "") -> HttpResponse:
    message = Message.restore(launch.message)
    course = _course(launch, message)
    context = {
        "launch": launch,
        "ticket": launches.ticket(launch),
        "course": course,
        "assignments": course.assignments.all() if course else [],
        "notice": notice,
    }
    ancestors = framing.origins(launch.platform, message)
    return framing.sessionless_page("lti/choose.html", context, ancestors=ancestors)


@csrf_exempt
@from_the_lms
@require_POST
def choose(request: HttpRequest, nonce: str) -> HttpResponse:
    launch = ticketed(request, nonce)
    message, assignment = Message.restore(launch.message), None
    if not message.wants_deep_link:
        raise Refusal("The LMS did not ask for a link", AGAIN)
    if "cancel" not in request.POST:
        course = _course(launch, message)
        if course is None:
            return picker(launch, "The course is not connected yet. Finish in the other tab.")
        if "refresh" in request.POST:
            return picker(launch)
        by_id = {str(assignment.pk): assignment for assignment in course.assignments.all()}
        if not (assignment := by_id.get(request.POST.get("assignment", ""))):
            return picker(launch, "Choose one of these assignments.")
    context = {
        "launch": launch,
        "return_url": message.return_url,
        "answer": deep_links.answer(launch.platform, message, assignment, site_address(request)),
    }
    lms = framing.origins(launch.platform, message)
    return framing.sessionless_page("lti/chosen.html", context, ancestors=lms, posts_to=lms)


def _course(launch: Launch, message: Message) -> Course | None:
    """Finds the course.

    None until the lecturer has connected it and said which account is theirs.
    """
    context = entry.context_for(launch.platform, message)
    user = admission.account_of(launch.platform, message.person)
    if not (context and user):
        return None
    return contexts.lectured_by(user).filter(pk=context.course_id).first()
