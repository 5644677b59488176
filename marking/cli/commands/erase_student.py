"""`stepmark erase-student`: erases a student's account, work and marks."""

from argparse import Namespace

from checks.errors import InputError
from marking.cli.database import database
from marking.cli.messages import say


def run(options: Namespace) -> None:
    with database():
        from marking.records.personal.erasure import erase, what_goes
        from marking.records.personal.user_fields import named, why_not_erase

        student = named(options.username)
        if why := why_not_erase(student):
            raise InputError(why)
        say(f"The account of {student} ({student.username}), and:")
        for what, count in what_goes(student).items():
            say(f"{count:7,}  {what}")
        if not options.yes:
            raise InputError("nothing is erased yet; add --yes to erase all this for good")
        erase(student, by=None)
    say("Erased. Earlier backups still hold this data.")
