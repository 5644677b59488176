"""The export with a row for each student and step. A student's rows add up to their total."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from checks.nodes import Node
from marking.assignments.models import Assignment, HandMark, Marking, StepResult, Submission
from marking.assignments.scores.scoring import QuestionMark, Try, rounded
from marking.gradebook.exports.students import IDENTITY, identity, whole_class
from marking.tabular.writing import Cell


class _Line(NamedTuple):
    step: str
    answer: str = ""
    unit: str = ""
    outcome: str = ""
    slip: str = ""
    out_of: float | None = None
    automatic: float | None = None
    mark: float | None = None
    changed_by: str = ""
    reason: str = ""


_HEADER = [
    *IDENTITY,
    *("Question", "Try", "Step", "Answer", "Unit", "Outcome", "Slip", "Out of"),
    *("Marker's mark", "Mark", "Changed by", "Reason"),
]
_UNMARKED = {Marking.Status.WAITING.value: "waiting", Marking.Status.FAULT.value: "marker_fault"}


def by_step(assignment: Assignment) -> Iterator[Sequence[Cell]]:
    rows = whole_class(assignment.course, [assignment])
    work = _Work(assignment, [mark for row in rows for mark in row.totals[0].marks])
    yield _HEADER
    for row in rows:
        who = identity(row.member)
        for mark in row.totals[0].marks:
            shown = _shown(mark)
            for line in work.lines(mark):
                yield [*who, mark.question.position, shown.number if shown else None, *line]


def _shown(mark: QuestionMark) -> Try | None:
    """The try that counts, or the last while none is marked."""
    return mark.counted or (mark.tries[-1] if mark.tries else None)


class _Work:
    """The class's answers, results and hand marks, in three queries."""

    def __init__(self, assignment: Assignment, marks: list[QuestionMark]) -> None:
        tries = [shown for mark in marks if (shown := _shown(mark))]
        questions = {mark.question for mark in marks}
        self._is_practice = assignment.is_practice
        self._steps = {question.pk: question.problem.steps for question in questions}

        wanted = {shown.submission_id for shown in tries}
        submissions = Submission.objects.filter(attempt__question__in=questions)
        self._submissions = {row.pk: row for row in submissions.iterator() if row.pk in wanted}

        self._results: dict[int | None, dict[str, Any]] = defaultdict(dict)
        shown_markings = {shown.marking_id for shown in tries}
        standing = Marking.objects.standing({each.pk: each.edition for each in questions})
        results = StepResult.objects.filter(marking__in=standing)
        rows = results.values_list("marking", "step", "outcome", "slip", "score")
        for marking, step, *result in rows.iterator():
            if marking in shown_markings:
                self._results[marking][step] = result

        by_hand = HandMark.objects.filter(attempt__question__in=questions).select_related("by")
        self._by_hand = by_hand.in_bulk()

    def lines(self, mark: QuestionMark) -> list[_Line]:
        lines = [self._line(mark, step) for step in self._steps[mark.question.pk]]
        if mark.score is None:
            return lines
        if mark.cost:
            lines.append(_Line("(cost of retries and lateness)", mark=-mark.cost))
        # Each step is shown to two places, but a question's mark is rounded only once.
        if rest := rounded(mark.score - sum(line.mark or 0 for line in lines)):
            lines.append(_Line("(rounding)", mark=rest))
        return lines

    def _line(self, mark: QuestionMark, step: Node) -> _Line:
        by_rubric = step.kind.is_marked_by_hand
        out_of = 0 if by_rubric and self._is_practice else rounded(step.marks)
        shown = _shown(mark)
        if shown is None:
            return _Line(step.id, "", step.answer_unit, "not_submitted", "", out_of)
        submission = self._submissions[shown.submission_id]
        hand = self._by_hand[shown.by_hand[step.id]] if step.id in shown.by_hand else None
        answer = submission.answers.get(step.id, "")

        outcome, slip, automatic = self._results[shown.marking_id].get(step.id, ("", "", None))
        score = shown.adjusted.get(step.id, automatic)
        if not outcome:
            if hand:
                outcome = "marked_by_hand"
            elif not (answer.strip() or step.id in submission.sketches):
                outcome, score = "blank", 0
            else:
                outcome = "unmarked" if by_rubric else _UNMARKED.get(shown.status, "")
        if step.id in submission.sketches:
            answer = f"{answer} (with a sketch)".lstrip()
        hinted = "hint taken" if step.id in shown.adjusted else ""
        return _Line(
            *(step.id, answer, step.answer_unit, outcome, slip, out_of),
            automatic=None if automatic is None else rounded(automatic),
            mark=None if score is None or mark.counted is None else rounded(score),
            changed_by=str(hand.by) if hand else "",
            reason=hand.reason if hand else hinted,
        )
