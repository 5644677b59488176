"""Adding an entry to the audit trail."""

from django.db import connection
from django.db.models import Model

from marking.audit.models import Change

LONGEST_REASON = 500


def record(course: Model, kind: str, by: Model | None, **fields: object) -> None:
    """Store a `Change`. Call it inside the transaction that makes the change."""
    assert connection.in_atomic_block, "a change and its record must share a transaction"
    fields |= {"course": course, "kind": kind, "by": by}
    Change.objects.create(**fields)
