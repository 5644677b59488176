"""What a student's tries at one question are worth. No database query is made here.

A step's mark is its hand mark, unless that gives way (see `is_outdone`). Otherwise it is the
marker's mark, less the cost of a hint. The best try counts, except in an exam, where the last does.
Retries and lateness cost a share only of the marks that a try adds, so trying again never loses
marks that were earned already. A paper script bears no costs, and replaces every try before it.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal

from marking.assignments.models import Assignment, Marking, Question
from marking.assignments.timing import Timetable

_HUNDREDTH = Decimal("0.01")


def rounded(marks: float) -> float:
    """Round half up to two places. Rounding first to six keeps 2.675 from becoming 2.67."""
    return float(Decimal(f"{marks:.6f}").quantize(_HUNDREDTH, ROUND_HALF_UP))


def maximum(questions: Iterable[Question]) -> float:
    """The most that these questions can earn together."""
    return rounded(sum(question.out_of for question in questions))


def step_mark(assignment: Assignment, marked: float, hinted: bool, by_hand: float | None) -> float:
    """A step's mark: the hand mark if there is one, or else the marker's less a hint's cost."""
    if by_hand is not None:
        return by_hand
    return marked * (1 - assignment.hint_percent / 100 * (hinted and assignment.is_homework))


def is_outdone(
    assignment: Assignment, marked: float, hinted: bool, by_hand: float, marked_there: float
) -> bool:
    """Whether the marker's mark on this try replaces a hand mark that was given on another.

    It does if it beats both the hand mark and the marker's mark on that other try. Better working
    can make the same answer right, and no person has seen that working.

    `marked` is the marker's mark on this try, and `marked_there` its mark on the other.
    """
    return marked > marked_there and step_mark(assignment, marked, hinted, None) > by_hand


def share_kept(timetable: Timetable, earlier_tries: int, received_at: datetime) -> float:
    """The share of a try's added marks that is left after the costs of retries and lateness."""
    assignment = timetable.assignment
    if not assignment.is_homework:
        return 1
    retries = assignment.retry_percent * earlier_tries
    lateness = assignment.late_percent * timetable.days_late(received_at)
    return max(0, 100 - retries - lateness) / 100


@dataclass(frozen=True, slots=True)
class Try:
    """A submission as it is scored."""

    submission_id: int
    number: int
    received_at: datetime
    #: The marking that counts, its status, and its score.
    marking_id: int | None
    status: str
    automatic: float | None
    #: The steps whose mark is not the marker's own: set by hand, or reduced by a hint.
    adjusted: Mapping[str, float]
    #: The sum of its steps' marks, before the costs of retries and lateness. None until it is
    #: marked.
    earned: float | None
    #: Its answered open parts, each with the try that first gave that answer.
    written: Mapping[str, int]
    #: The answered open parts that nobody has marked.
    unmarked: Sequence[str]
    on_paper: bool
    #: Whether its first marking was a fault, even if it has been marked since.
    failed_at_first: bool
    #: The steps whose override, given on another try, gives way to the marker's mark on this one.
    outdone: Sequence[str]
    #: The steps whose mark a person gave, each with the id of that `HandMark`.
    by_hand: Mapping[str, int] = field(default_factory=dict)

    @property
    def makes_next_a_retry(self) -> bool:
        """Whether it adds a retry's cost to later tries.

        It does not if the marker failed on it, since the student then had no feedback from it.
        """
        return not self.failed_at_first and self.status != Marking.Status.FAULT


def _eligible(assignment: Assignment, tries: Sequence[Try]) -> Sequence[Try]:
    first = max((index for index, try_ in enumerate(tries) if try_.on_paper), default=0)
    return tries[-1:] if assignment.is_exam else tries[first:]


def _without_open_parts(try_: Try) -> float:
    return round((try_.earned or 0) - sum(try_.adjusted.get(s, 0) for s in try_.written), 6)


@dataclass(frozen=True, slots=True)
class QuestionMark:
    """One student's mark for one question, and the tries that it comes from."""

    question: Question
    attempt_id: int | None = None
    tries: Sequence[Try] = field(default_factory=tuple)
    counted: Try | None = None
    #: The mark that counts, after costs. None until a try is marked.
    score: float | None = None

    @classmethod
    def of(
        cls, question: Question, attempt_id: int, tries: Sequence[Try], timetable: Timetable
    ) -> "QuestionMark":
        counted, best, score, earlier = None, 0.0, 0.0, 0
        for try_ in _eligible(question.assignment, tries):
            if try_.earned is None:
                continue
            if try_.earned >= best:
                share = 1 if try_.on_paper else share_kept(timetable, earlier, try_.received_at)
                score += (try_.earned - best) * share
                counted, best = try_, try_.earned
            earlier += try_.makes_next_a_retry
        return cls(question, attempt_id, tries, counted, rounded(score) if counted else None)

    @property
    def eligible(self) -> Sequence[Try]:
        """The tries that could be the one that counts."""
        return _eligible(self.question.assignment, self.tries)

    @property
    def tries_used(self) -> int:
        return len(self.tries)

    @property
    def status(self) -> str:
        """The status of the last try's marking, or else "opened" or "unopened"."""
        if self.tries:
            return self.tries[-1].status
        return "unopened" if self.attempt_id is None else "opened"

    @property
    def cost(self) -> float:
        """What retries and lateness took from the try that counts."""
        if self.counted is None or self.counted.earned is None or self.score is None:
            return 0
        return rounded(rounded(self.counted.earned) - self.score)

    def next_try_percent(self, timetable: Timetable, received_at: datetime) -> int:
        """The percentage that one more try would lose of the marks that it adds."""
        earlier = sum(try_.makes_next_a_retry for try_ in self.eligible)
        return round(100 * (1 - share_kept(timetable, earlier, received_at)))

    def to_mark(self, step: str) -> list[Try]:
        """The tries in which a person must mark this open part, one for each different answer.

        Of the tries that answer it, they are the last by number, the last received, the one that
        counts, and the best if open parts are ignored. The first two can differ: a try collected at
        closing is last by number, but may be older than one from another tab.
        """
        written = [try_ for try_ in self.eligible if step in try_.written]
        if not written:
            return []
        best = max(reversed(written), key=_without_open_parts)
        newest = max(reversed(written), key=lambda try_: try_.received_at)
        wanted = [try_ for try_ in written if try_ in (best, self.counted, written[-1], newest)]
        return list({try_.written[step]: try_ for try_ in wanted}.values())

    @property
    def unmarked(self) -> Sequence[str]:
        """The open parts that wait for a person."""
        steps = dict.fromkeys(step for try_ in self.eligible for step in try_.unmarked)
        return [step for step in steps if any(step in t.unmarked for t in self.to_mark(step))]

    @property
    def needing_marks(self) -> Sequence[Try]:
        """The tries that need the marker's mark: any that could count, or in practice the last."""
        return self.tries[-1:] if self.question.assignment.is_practice else self.eligible

    @property
    def provisional(self) -> bool:
        """Whether submitted work is still to be marked."""
        waiting = any(try_.status != Marking.Status.MARKED for try_ in self.needing_marks)
        return waiting or bool(self.unmarked)
