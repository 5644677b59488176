"""The hand marks and queries on each step of a script."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from marking.assignments.models import HandMark, Query, Submission


class MarkChange(NamedTuple):
    mark: HandMark
    #: The score of the hand mark before it, if there was one.
    before: float | None


@dataclass
class StepNotes:
    #: The hand marks of the answer that is shown, oldest first.
    history: list[MarkChange] = field(default_factory=list)
    #: The hand marks that count on other tries' answers to the step.
    elsewhere: list[HandMark] = field(default_factory=list)
    queries: list[Query] = field(default_factory=list)

    @property
    def seen(self) -> int:
        """The id of the latest hand mark, or 0, for a form to post back as `seen`."""
        return self.history[-1].mark.pk if self.history else 0

    @property
    def standing(self) -> HandMark | None:
        latest = self.history[-1].mark if self.history else None
        return latest if latest and latest.score is not None else None

    @property
    def waiting(self) -> Query | None:
        return next((query for query in self.queries if not query.replied_at), None)


def step_notes(submission: Submission) -> defaultdict[str, StepNotes]:
    """The notes on each step of the submission, by the step's id, in two queries."""
    notes: defaultdict[str, StepNotes] = defaultdict(StepNotes)
    elsewhere = {}
    marks = HandMark.objects.filter(attempt=submission.attempt_id)
    for mark in marks.select_related("by").order_by("id"):
        if mark.since == submission.since(mark.step):
            history = notes[mark.step].history
            history.append(MarkChange(mark, history[-1].mark.score if history else None))
        else:
            elsewhere[mark.step, mark.since] = mark
    for mark in elsewhere.values():
        if mark.score is not None:
            notes[mark.step].elsewhere.append(mark)
    queries = Query.objects.filter(submission__attempt=submission.attempt_id)
    for query in queries.select_related("submission", "replied_by"):
        notes[query.step].queries.append(query)
    return notes
