"""The references on receipts. Each holds a hash of the submissions, so any change to them shows."""

import hashlib
import json
from collections.abc import Iterable

from marking.assignments.models import Sitting, Submission


def try_reference(submission: Submission) -> str:
    return f"T{submission.pk}-{_fingerprint([submission])}"


def exam_reference(sitting: Sitting, submissions: Iterable[Submission]) -> str:
    return f"E{sitting.pk}-{_fingerprint(submissions)}"


def _fingerprint(submissions: Iterable[Submission]) -> str:
    stored = [
        [each.pk, each.received_at.timestamp(), each.answers, each.decimal_mark, each.sketches]
        for each in submissions
    ]
    digits = hashlib.sha256(json.dumps(stored, sort_keys=True).encode()).hexdigest().upper()
    return f"{digits[:4]}-{digits[4:8]}"
