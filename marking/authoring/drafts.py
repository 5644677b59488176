"""A problem's draft: starting it, loading it, and saving it so that old work never replaces new."""

import re
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from django.db.models import Q
from django.utils import timezone

from checks.documents import Document
from checks.errors import InputError
from marking.assignments.work.drafts import SaveStamp
from marking.courses.models import User
from problems.files import load_problem
from problems.models import OwnProblem
from problems.problem import Problem

TEMPLATE = Path(__file__).with_name("template.yaml")
_TITLE = re.compile(r"^title:.*(\n +.*)*", re.MULTILINE)


@lru_cache(maxsize=8)
def load_draft(text: str) -> Problem:
    """Loads a draft's text as a problem, using a separate cache from published problems.

    Every pause in typing makes a new text, which would otherwise push those out of their cache.
    """
    return load_problem.__wrapped__(text, "this problem")


def start_draft(owner: User, text: str) -> OwnProblem:
    return OwnProblem.objects.create(owner=owner, saved_by=owner, draft=text, **_title(text))


def save_draft(own: OwnProblem, text: str, stamp: SaveStamp, user: User) -> bool:
    """Store the text, unless another page, or a later save of this one, has written since."""
    revision = stamp.base + stamp.sequence
    follows = Q(revision=stamp.base) | Q(writer=stamp.writer, revision__lt=revision)
    return bool(
        OwnProblem.objects.filter(follows, pk=own.pk).update(
            draft=text,
            revision=revision,
            writer=stamp.writer,
            saved_by=user,
            saved_at=timezone.now(),
            **_title(text),
        )
    )


def _title(text: str) -> dict[str, str]:
    """Reads the title alone, so that a fault elsewhere does not leave the draft without a name."""
    with suppress(InputError):
        data = Document(lines[0], "").data if (lines := _TITLE.search(text)) else None
        if isinstance(data, dict) and isinstance(title := data.get("title"), str) and title.strip():
            return {"title": " ".join(title.split())[:200]}
    return {}
