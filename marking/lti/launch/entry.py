"""Decides whether the person in a launch may enter, and gives them their place on the course."""

from marking.courses.models import Membership, Role
from marking.lti.launch import contexts
from marking.lti.launch.claims import Message
from marking.lti.members import admission
from marking.lti.models.links import Context, Platform
from marking.lti.refusals import Refusal


def context_for(platform: Platform, message: Message) -> Context | None:
    """Finds the launch's connected course, or raises Refusal if the person may not enter.

    Returns None for a lecturer whose course is not connected yet, since they can connect it.
    """
    role, context = message.person.role, contexts.find(platform, message)
    if role is None:
        raise Refusal(
            "Your role has no place in Stepmark",
            f"It is for a course’s students, assistants and lecturers, and {platform} lists you "
            "as none of them. Ask the course’s lecturer.",
            status=403,
        )
    if message.wants_deep_link and role != Role.LECTURER:
        raise Refusal("Only a lecturer can add an assignment", "Ask the course’s lecturer.", 403)
    if context is None and role != Role.LECTURER:
        raise Refusal(
            "This course is not connected to Stepmark yet",
            "Its lecturer has to open this link once first. Ask them, then try again.",
            status=403,
        )
    user = admission.account_of(platform, message.person)
    if user and not user.is_active:
        raise Refusal("Your Stepmark account is closed", "Ask whoever runs Stepmark.", 403)
    return context


def place(context: Context, message: Message, as_new: bool = False) -> Membership:
    member = admission.admit(context, message.person, as_new=as_new)
    if member is None:
        raise Refusal(
            "You were removed from this course in Stepmark",
            "Your work is kept. Ask the course’s lecturer to add you again.",
            status=403,
        )
    return member
