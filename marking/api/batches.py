"""Storing a batch of scripts, and marking it a piece at a time."""

import logging
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from django.db import transaction

from checks.errors import InputError
from marking.api.models import Batch, BatchScript
from marking.assignments.scores.scoring import rounded
from marking.assignments.tasks import SECONDS_A_TRY, run_marker
from marking.common.throttles import BATCHES
from marking.courses.models import User
from marking.marker.process.isolation import CannotStart, Crashed
from marking.marker.process.jobs import Job, Raised
from marking.marker.results import MarkedScript, Policy
from problems.files import load_problem
from problems.variants import make_variant

MOST_SCRIPTS = 1000
_SCRIPTS_A_PIECE = 100
_SECONDS_A_PIECE = 0.5
_FAULT = "The marker failed on this script, so it needs marking by hand."

logger = logging.getLogger(__name__)


@transaction.atomic
def store(
    owner: User,
    name: str,
    text: str,
    policy: Policy,
    decimal_mark: str,
    scripts: Sequence[BatchScript],
) -> Batch:
    BATCHES.spend(owner.pk)
    batch = Batch.objects.create(
        owner=owner, name=name, text=text, policy=asdict(policy), decimal_mark=decimal_mark
    )
    for script in scripts:
        script.batch = batch
    BatchScript.objects.bulk_create(scripts)
    return batch


def mark_piece(batch: Batch) -> None:
    began, done = time.monotonic(), []
    for script in batch.waiting()[:_SCRIPTS_A_PIECE]:
        script.result = _result(batch, script)
        done.append(script)
        if time.monotonic() - began > _SECONDS_A_PIECE:
            break
    BatchScript.objects.bulk_update(done, ["result"])


def _result(batch: Batch, script: BatchScript) -> dict[str, Any]:
    try:
        marked = _mark(_job(batch, script))
    except InputError as error:
        return {"error": str(error)}
    except CannotStart:
        raise
    except Exception as error:
        marked = Raised.of(error)
    if isinstance(marked, Raised):
        cause = marked.where.splitlines()[0]
        logger.error("the marker failed on batch %s, script %s: %s", batch.pk, script.pk, cause)
        return {"error": _FAULT}
    return {
        "score": rounded(marked.score),
        "out_of": rounded(marked.out_of),
        "steps": [
            {
                "id": step.id,
                "outcome": step.outcome,
                "score": rounded(step.score),
                "slip": step.slip,
                "feedback": step.feedback,
            }
            for step in marked.steps
        ],
    }


def _job(batch: Batch, script: BatchScript) -> Job:
    """Builds the marker's job.

    Raises InputError if the problem cannot be solved on these givens.
    """
    variant = make_variant(load_problem(batch.text, batch.name), script.seed, script.givens)
    givens = tuple(variant.givens.items())
    return Job(
        batch.name, batch.text, None, givens, batch.policy, script.answers, batch.decimal_mark
    )


def _mark(job: Job) -> MarkedScript | Raised:
    for seconds in SECONDS_A_TRY[:-1]:
        with suppress(Crashed):
            return run_marker(job, seconds)
    return run_marker(job, SECONDS_A_TRY[-1])
