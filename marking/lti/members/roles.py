"""Maps an LMS's roles to Stepmark's."""

from collections.abc import Iterable

from marking.courses.models import Role

_IN_COURSE = "http://purl.imsglobal.org/vocab/lis/v2/membership"
_ASSISTING = ("TeachingAssistant", "Grader")


def role_of(roles: Iterable[str]) -> Role | None:
    """Picks a person's Stepmark role from their roles in the LMS's course.

    Roles outside that course are ignored, since an instructor elsewhere may be a student on it.
    """
    held = {_parts(role) for role in roles}
    # An assistant is sent as an instructor too, with a narrower role beside it.
    if any(
        main == "TeachingAssistant" or (main == "Instructor" and narrower.startswith(_ASSISTING))
        for main, narrower in held
    ):
        return Role.ASSISTANT
    mains = {main for main, _ in held}
    if "Instructor" in mains:
        return Role.LECTURER
    return Role.STUDENT if "Learner" in mains else None


def _parts(role: str) -> tuple[str, str]:
    """Splits a role into its main and narrower parts.

    It may be `…membership#Main`, `…membership/Main#Narrower`, or a bare `Main`.
    """
    if role.startswith((f"{_IN_COURSE}#", f"{_IN_COURSE}/")):
        role = role[len(_IN_COURSE) + 1 :]
    main, _, narrower = role.partition("#")
    return main, narrower
