"""The site's email. Without EMAIL_URL there is none, and lecturers hand out links themselves."""

import logging
from datetime import timedelta

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.core.mail import EmailMessage
from django.db.models import Q
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode

from marking.courses.access import ways_to_sign_in
from marking.courses.accounts.personal_links import PersonalLink, may_issue
from marking.courses.models import Invitation, Membership, Role, User

#: Nobody is sent their link twice in this time, however often it is asked for.
PAUSE = timedelta(minutes=10)

logger = logging.getLogger(__name__)


def is_set_up() -> bool:
    return bool(settings.STEPMARK_MAIL)


def send_invitation(invitation: Invitation, site: str) -> bool:
    context = {"invitation": invitation, "url": site + invitation.get_absolute_url()}
    subject = f"Join the staff of {invitation.course}"
    return _send(invitation.email, subject, "courses/mail/invitation.txt", context)


def send_reset_link(user: User, site: str) -> bool:
    uid, token = urlsafe_base64_encode(b"%d" % user.pk), default_token_generator.make_token(user)
    context = {"user": user, "site": site, "uid": uid, "token": token}
    return _send(user.email, "Choose a new Stepmark password", "courses/mail/reset.txt", context)


def link_issuer(member: Membership) -> User | None:
    """Finds a lecturer in whose name an unclaimed student's link can be emailed, if it can be."""
    student = member.user
    if not (is_set_up() and student.is_unclaimed and student.email):
        return None
    lecturers = User.objects.filter(
        memberships__course=member.course, memberships__role=Role.LECTURER
    )
    return next((lecturer for lecturer in lecturers if may_issue(lecturer, student)), None)


def send_personal_link(member: Membership, site: str) -> bool:
    """Emails a student their link. Returns True if it is sent now, or was sent within `PAUSE`."""
    student, issuer = member.user, link_issuer(member)
    if issuer is None:
        return False
    now, stored = timezone.now(), Membership.objects.filter(pk=member.pk)
    if not stored.filter(Q(mailed_at=None) | Q(mailed_at__lt=now - PAUSE)).update(mailed_at=now):
        return True
    link = PersonalLink.issue(student, issuer)
    context = {"course": member.course, "link": link, "url": site + link.path}
    subject = f"Your place on {member.course}"
    if not (sent := _send(student.email, subject, "courses/mail/personal_link.txt", context)):
        stored.update(mailed_at=member.mailed_at)
    return sent


def _send(address: str, subject: str, template: str, context: dict[str, object]) -> bool:
    if not is_set_up():
        return False
    # The address is given without a name, and the subject is kept to one line.
    body = render_to_string(template, context | ways_to_sign_in())
    message = EmailMessage(" ".join(subject.split()), body, to=[address])
    try:
        return bool(message.send())
    except (OSError, ValueError) as error:
        logger.warning("could not send an email: %s", type(error).__name__)
        return False
