"""Mail that is sent in the background, so that a slow mail server holds up no request."""

from typing import Any

from celery import shared_task

from marking.common.enqueue import enqueue
from marking.courses import mail
from marking.courses.accounts.users import may_reset
from marking.courses.models import Membership, User


def queue(task: Any, ids: list[int], site: str) -> bool:
    """Queues mail. If it returns False nothing will be sent, and whoever asked must be told."""
    return enqueue("mail", lambda: task.delay(ids, site))


@shared_task
def mail_reset_links(user_ids: list[int], site: str) -> None:
    # Checked again, since an LMS or single sign-on may have claimed the account while this waited.
    for user in filter(may_reset, User.objects.filter(pk__in=user_ids, is_active=True)):
        mail.send_reset_link(user, site)


@shared_task
def mail_personal_links(member_ids: list[int], site: str) -> None:
    """Emails links a few at a time, so that marking never waits behind a whole class."""
    batch, rest = member_ids[:10], member_ids[10:]
    for member in Membership.objects.filter(pk__in=batch).select_related("user", "course"):
        mail.send_personal_link(member, site)
    if rest:
        mail_personal_links.delay(rest, site)
