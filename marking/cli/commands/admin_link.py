"""`stepmark admin-link`: prints a one-time link into an administrator's account."""

import sys
from argparse import Namespace

from django.conf import settings

from checks.errors import InputError, quoted
from marking.cli.database import database


def run(options: Namespace) -> None:
    with database():
        from marking.courses.accounts.personal_links import PersonalLink
        from marking.courses.models import User

        administrators = User.objects.filter(is_superuser=True, is_active=True).order_by("pk")
        if not (user := administrators.filter(username=options.username).first()):
            names = ", ".join(administrators.values_list("username", flat=True))
            hint = f"choose from {names}" if names else "`stepmark createsuperuser` makes one"
            raise InputError(f"no administrator is named {quoted(options.username)}; {hint}")
        print(settings.STEPMARK_URL + PersonalLink.issue(user, user).path)
        if not settings.STEPMARK_URL:
            print("Open that after the address that `stepmark serve` printed.", file=sys.stderr)
