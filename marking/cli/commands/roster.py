"""`stepmark roster`: shows who a class list would enrol."""

import json
from argparse import Namespace
from pathlib import Path

from checks.errors import InputError
from marking.cli.messages import tell
from marking.courses.class_lists import ListedPerson, read_class_list

#: Other programs depend on these keys.
_JSON_KEYS = ("id", "username", "email", "name")


def run(options: Namespace) -> None:
    try:
        content = Path(options.file).read_bytes()
    except OSError as error:
        raise InputError(f"{options.file}: {error.strerror}") from None
    class_list = read_class_list(content, options.file)
    if options.json:
        for student in class_list.students:
            print(json.dumps({key: getattr(student, key) for key in _JSON_KEYS}))
    else:
        _show(class_list.students)
    # Fail, so that a calling program does not take part of a class for all of it.
    if class_list.faults:
        raise InputError(". ".join(class_list.faults))
    for note in class_list.notes:
        tell(note)


def _show(students: list[ListedPerson]) -> None:
    from marking.cli.display import Display  # Slow to import.

    display = Display()
    display.table(
        ["Row", "Student number", "Username", "Email", "Name"],
        [[str(s.row), s.id or "", s.username or "", s.email or "", s.name or ""] for s in students],
        numbers=["Row"],
    )
    display.say(f"{len(students)} student{'' if len(students) == 1 else 's'}")
