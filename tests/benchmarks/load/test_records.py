"""The benchmark's count of lost and doubled submissions must be able to be other than zero."""

import time

import pytest

from marking.assignments.models import Submission
from marking.assignments.tasks import mark_submission
from marking.assignments.work.submissions import store_submission
from tests.benchmarks.load.plan import Record
from tests.benchmarks.load.records import audit
from tests.support.classroom import ONE_SLIP, RIGHT
from tests.support.courses.exam_hall import Candidate, set_exam


@pytest.mark.django_db
def test_the_audit_finds_each_kind_of_fault():
    candidate = Candidate(set_exam())
    tab, pressed = candidate.open(), time.time()
    tab.save(RIGHT)

    def found(sent=RIGHT):
        pk = tab.attempt.pk
        faults, delays = audit(candidate.exam, Record({}, [], {pk: sent}, [(pressed, [pk])]))
        # This exam's givens are fixed.
        assert faults.pop() == "on a shared variant"
        return faults, len(delays)

    assert found() == (["lost"], 0)
    candidate.hand_in()
    assert found() == (["not marked"], 0)
    mark_submission(Submission.objects.get().pk)
    assert found() == ([], 1)
    assert found(ONE_SLIP) == (["not as sent"], 0)
    store_submission(tab.attempt, ONE_SLIP, "point")
    assert found() == (["doubled"], 0)
