"""What staff are told about a script, beyond what its student sees."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from marking.assignments.models import Attempt, Sketch, Submission
from marking.assignments.pages.rows import StepRow
from marking.assignments.pages.scripts import Script
from marking.assignments.scores.scoring import QuestionMark, Try, rounded
from marking.assignments.work.submissions import is_superseded
from marking.courses.models import by_name
from marking.gradebook.notes import StepNotes, step_notes
from marking.gradebook.review import counting_attempts


@dataclass(frozen=True)
class StaffScript:
    script: Script

    @cached_property
    def notes(self) -> defaultdict[str, StepNotes]:
        submission = self.script.submission
        return step_notes(submission) if submission else defaultdict(StepNotes)

    @property
    def shown(self) -> Try | None:
        return self.script.this_try

    @property
    def make_up(self) -> list[tuple[str, str]]:
        """Each addition or deduction between the marker's score and the try's mark, by cause."""
        changes: defaultdict[str, float] = defaultdict(float)
        for row in self.script.rows:
            change = (row.score or 0) - (row.result.score if row.result else 0)
            if mark := self.notes[row.step.id].standing:
                changes["Open parts" if mark.by_rubric else "Overrides"] += change
            elif change:
                changes["Hints"] += change
        if self.shown == self.script.mark.counted and self.script.mark.cost:
            changes[self._cost_name] = -self.script.mark.cost
        # Rounding the running sum, not each amount, keeps the column adding up.
        lines, reached = [], (self.shown.automatic or 0) if self.shown else 0
        for cause, change in sorted(changes.items(), key=lambda line: line[0] == self._cost_name):
            amount = rounded(reached + change) - rounded(reached)
            lines.append((cause, f"{'−' if amount < 0 else '+'}{abs(rounded(amount)):g}"))
            reached += change
        return lines

    @property
    def _cost_name(self) -> str:
        assignment = self.script.assignment
        if not (self.days_late and assignment.late_percent):
            return "Retries"
        earlier = self.script.mark.eligible[:-1]
        retried = assignment.retry_percent and any(try_.makes_next_a_retry for try_ in earlier)
        return "Retries and lateness" if retried else "Lateness"

    @property
    def days_late(self) -> int:
        if self.shown is None or self.shown.on_paper:
            return 0
        return self.script.timetable.days_late(self.shown.received_at)

    @property
    def queried(self) -> list[StepRow]:
        return [row for row in self.script.rows if self.notes[row.step.id].waiting]

    @property
    def left_to_mark(self) -> list[StepRow]:
        """The answers that a person has yet to mark.

        They are the open parts or, if the marker failed on this try, the answers that it would have
        marked.
        """
        waiting = set(self.shown.unmarked if self.shown else ())
        if self.shown and self.shown.status == "fault":
            waiting = {
                row.step.id
                for row in self.script.rows
                if not row.step.kind.is_marked_by_hand
                and row.typed.strip()
                and not self.notes[row.step.id].standing
            }
        return [row for row in self.script.rows if row.step.id in waiting]

    @cached_property
    def sketches(self) -> list[Sketch]:
        ids = self.script.submission.sketches.values() if self.script.submission else ()
        return list(Sketch.objects.defer("content").filter(pk__in=ids))

    @cached_property
    def unsubmitted(self) -> list[tuple[StepRow, str, Sketch | None]]:
        """The saved text and sketch of each step where they differ from the last try."""
        attempt = self.script.attempt
        draft, last = attempt.draft, attempt.latest_submission()
        answers, sketches = (last.answers, last.sketches) if last else ({}, {})
        saved = Sketch.objects.defer("content").in_bulk(
            id_ for step, id_ in draft.sketches.items() if id_ != sketches.get(step)
        )
        rows = (
            (row, draft.answers.get(row.step.id, ""), saved.get(draft.sketches.get(row.step.id)))
            for row in self.script.rows
        )
        return [
            (row, text, sketch)
            for row, text, sketch in rows
            if sketch or (text.strip() and text != answers.get(row.step.id))
        ]

    @property
    def unsubmitted_rows(self) -> list[StepRow]:
        return [row for row, _, _ in self.unsubmitted]

    @cached_property
    def same_student(self) -> list[Attempt]:
        """The student's latest attempt at each question of the assignment that they opened."""
        attempt = self.script.attempt
        attempts = Attempt.objects.filter(
            student=attempt.student_id, question__assignment=attempt.question.assignment_id
        )
        counting = attempts.standing().select_related("question")
        return list(counting.order_by("question__position"))

    @property
    def replaced_by(self) -> Attempt | None:
        attempt = self.script.attempt
        last = next(each for each in self.same_student if each.question_id == attempt.question_id)
        return None if last == attempt else last

    @cached_property
    def neighbours(self) -> tuple[int | None, int | None]:
        """The ids of the scripts before and after this one, in the order of names."""
        attempt = self.script.attempt
        ids = list(
            counting_attempts(attempt.question.assignment.course)
            .filter(question=attempt.question)
            .order_by(*by_name("student__"))
            .values_list("id", flat=True)
        )
        if attempt.pk not in ids:
            return None, None
        padded = [None, *ids, None]
        here = padded.index(attempt.pk)
        return padded[here - 1], padded[here + 1]


def describe_mark_change(submission: Submission, before: QuestionMark, after: QuestionMark) -> str:
    """Say what a change to one step did to the question's mark, or why it did nothing."""
    if is_superseded(submission.attempt):
        return "No total changes, because a later script has replaced this one."
    if after.counted and after.score != before.score:
        was = "" if before.score is None else f"from {before.score:g} "
        other = after.counted.submission_id != submission.pk
        counts = f" Try {after.counted.number} counts." if other else ""
        return f"The question’s mark goes {was}to {after.score:g}.{counts}"
    try_ = next((each for each in after.tries if each.submission_id == submission.pk), None)
    if try_ and try_.earned is None:
        return "This try has no total until its other answers are marked too."
    if after.counted is None:
        return "The question has no mark until its last try is marked."
    stays = f"The question’s mark stays at {after.score:g}"
    if after.counted != try_:
        return f"{stays}, because try {after.counted.number} counts."
    if after.cost and before.counted and before.counted.earned != after.counted.earned:
        return f"{stays}, because retries and lateness cost this try all that it adds."
    return f"{stays}."
