"""`stepmark first-run`: prints the link that makes a production site's first account."""

from argparse import Namespace

from django.conf import settings
from django.urls import reverse

from checks.errors import InputError
from marking.cli.database import database


def run(options: Namespace) -> None:
    with database():
        from marking.courses.accounts.users import awaits_first_lecturer, first_run_token

        if not settings.STEPMARK_URL:
            raise InputError(
                "these are not production's settings; `stepmark serve` prints its link"
            )
        if not awaits_first_lecturer():
            raise InputError("the site has accounts; `stepmark createsuperuser` makes another")
        print(settings.STEPMARK_URL + reverse("first-run", args=[first_run_token()]))
