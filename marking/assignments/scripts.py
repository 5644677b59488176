"""An attempt laid out for a page: each step with what was typed and how it was marked."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self, cast

from checks.nodes import Kind
from marking.assignments.models import Attempt, Marking, StepResult, Submission
from marking.assignments.own_working import own_working
from marking.marker.reading import DecimalMark, Description, describe_expression, describe_reading
from marking.marker.results import Outcome
from problems.problem import Problem
from problems.sheets import (
    FigureView,
    PartView,
    QuestionSheet,
    SolutionLine,
    StepView,
    question_sheet,
    solution_figures,
    solution_lines,
    typeset_feedback,
)


def readings(
    problem: Problem, answers: Mapping[str, str], decimal_mark: str
) -> dict[str, Description]:
    """How each number or formula is read. It depends on the text alone, never on the key."""
    decimal = cast(DecimalMark, decimal_mark)
    read = {
        step.id: describe_reading(text, step.unit, decimal)
        if step.kind is Kind.NUMBER
        else describe_expression(text, problem.graph.vocabulary(step), decimal)
        for step in problem.steps
        if step.kind.is_typed and (text := answers.get(step.id, "")).strip()
    }
    return {step: Description(ok, with_quotes(message)) for step, (ok, message) in read.items()}


def with_quotes(message: str) -> str:
    """Messages quote with backticks, which suit a terminal but not a page."""
    return re.sub(r"`([^`]*)`", r"“\1”", message)


def shown_feedback(problem: Problem, result: StepResult | None, reading: Description | None) -> str:
    """Nothing where it would only repeat the word or the reading that stands above it."""
    if result is None or result.feedback.endswith((": correct.", ": not answered.")):
        return ""
    text = with_quotes(result.feedback)
    if reading and not reading.ok and text.endswith(reading.message):
        return ""
    return typeset_feedback(problem, text)


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    step: StepView
    #: What is in the box now, and what was submitted.
    typed: str
    submitted: str
    #: Whether the two differ, so that the outcome does not apply to the box.
    edited: bool
    reading: Description | None
    result: StepResult | None
    feedback: str
    solution: SolutionLine | None
    #: Beside the solution: the step worked from the student's own earlier answers.
    own_working: str
    unsubmitted: str

    @property
    def choices(self) -> list[tuple[str, str]]:
        if self.step.kind is Kind.VERDICT:
            return [("yes", "Yes"), ("no", "No")]
        return [(option, option) for option in self.step.options]


@dataclass(frozen=True)
class Script:
    attempt: Attempt
    submission: Submission | None
    answers: Mapping[str, str]
    decimal_mark: str
    with_solution: bool = False
    #: On a closed question, where the submission is shown: what was typed after it.
    unsubmitted: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def for_student(cls, attempt: Attempt, typed: Mapping[str, str], decimal_mark: str) -> Self:
        assignment, submission = attempt.question.assignment, attempt.latest_submission()
        script = cls(attempt, submission, typed, decimal_mark, with_solution=assignment.released)
        if script.is_open:
            return script
        answers = submission.answers if submission else {}
        return replace(
            script,
            answers=answers,
            decimal_mark=submission.decimal_mark if submission else decimal_mark,
            unsubmitted={step: text for step, text in typed.items() if text != answers.get(step)},
        )

    @classmethod
    def for_lecturer(cls, attempt: Attempt, submission: Submission | None) -> Self:
        if submission is None:
            return cls(attempt, None, {}, "point", with_solution=True)
        return cls(
            attempt, submission, submission.answers, submission.decimal_mark, with_solution=True
        )

    @cached_property
    def sheet(self) -> QuestionSheet:
        return question_sheet(self.attempt.variant.restore())

    @cached_property
    def diagrams(self) -> list[FigureView]:
        return solution_figures(self.attempt.variant.restore()) if self.with_solution else []

    @cached_property
    def marking(self) -> Marking | None:
        return self.submission.latest_marking() if self.submission else None

    @cached_property
    def parts(self) -> list[tuple[PartView, list[Row]]]:
        rows = {row.step.id: row for row in self.rows}
        return [(part, [rows[step.id] for step in part.steps]) for part in self.sheet.parts]

    @cached_property
    def rows(self) -> list[Row]:
        variant = self.attempt.variant.restore()
        read = readings(variant.problem, self.answers, self.decimal_mark)
        solutions = solution_lines(variant) if self.with_solution else {}
        results = {}
        if self.marking and self.marking.status == Marking.Status.MARKED:
            results = {result.step: result for result in self.marking.steps.all()}
        own = {}
        if self.with_solution and self.submission and results:
            outcomes = {step: Outcome(result.outcome) for step, result in results.items()}
            decimal = cast(DecimalMark, self.submission.decimal_mark)
            own = own_working(variant, self.submission.answers, decimal, outcomes)
        rows = []
        for number, step in enumerate((s for p in self.sheet.parts for s in p.steps), start=1):
            result = results.get(step.id)
            rows.append(
                Row(
                    number=number,
                    step=step,
                    typed=self.answers.get(step.id, ""),
                    submitted=self.submission.answers.get(step.id, "") if self.submission else "",
                    edited=self._edited(step),
                    reading=read.get(step.id),
                    result=result,
                    feedback=shown_feedback(variant.problem, result, read.get(step.id)),
                    solution=solutions.get(step.id),
                    own_working=own.get(step.id, ""),
                    unsubmitted=self.unsubmitted.get(step.id, ""),
                )
            )
        return rows

    def _edited(self, step: StepView) -> bool:
        """The same rule as `isEdited` in outcomes.js."""
        if self.submission is None:
            return False
        typed = self.answers.get(step.id, "")
        read_anew = (
            step.kind.is_typed
            and self.decimal_mark != self.submission.decimal_mark
            and ("." in typed or "," in typed)
        )
        return typed != self.submission.answers.get(step.id, "") or read_anew

    @property
    def blank(self) -> list[Row]:
        return [row for row in self.rows if not row.typed.strip()]

    @property
    def unreadable(self) -> list[Row]:
        return [row for row in self.rows if row.reading and not row.reading.ok]

    @property
    def edited(self) -> list[Row]:
        return [row for row in self.rows if row.edited]

    @property
    def lost_marks(self) -> list[Row]:
        """The answers that lost marks, which follow-through does if it earns only a share."""
        return [
            row
            for row in self.rows
            if row.result
            and row.result.outcome != Outcome.BLANK
            and row.result.score < row.step.marks
        ]

    @property
    def unanswered(self) -> list[Row]:
        return [row for row in self.rows if row.result and row.result.outcome == Outcome.BLANK]

    @property
    def counts(self) -> list[tuple[str, int]]:
        counts = Counter(row.result.outcome for row in self.rows if row.result)
        return [(outcome.value, counts[outcome]) for outcome in Outcome if counts[outcome]]

    @property
    def open_marks(self) -> float:
        return sum(row.step.marks for row in self.rows if row.step.kind is Kind.OPEN)

    @property
    def tries_used(self) -> int:
        return self.submission.number if self.submission else 0

    @property
    def tries_left(self) -> int | None:
        return self.attempt.question.assignment.tries_left(self.tries_used)

    @property
    def is_open(self) -> bool:
        return not self.attempt.question.assignment.why_closed(self.tries_used)
