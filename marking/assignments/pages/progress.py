"""Which steps of a practice set a student keeps missing."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from django.db.models import F, Q

from marking.assignments.models import Assignment, Attempt, Marking, Question, StepResult
from marking.common.quotes import with_quotes
from marking.courses.models import User
from marking.marker.results import Outcome
from problems.sheets import StepView, question_sheet, typeset_feedback
from problems.typeset.markup import Html

#: How many of a step's first answers are shown one by one, the most recent ones.
RECENT = 8


@dataclass(frozen=True, slots=True)
class StepRecord:
    """How a student has done at one step, across their variants."""

    question: Question
    number: int
    step: StepView
    #: The first answer in each variant, oldest first.
    firsts: list[StepResult]

    @property
    def missed(self) -> list[StepResult]:
        """The step's first answer in each variant, where that was wrong.

        Follow-through does not count as wrong, since the method was right.
        """
        return [first for first in self.firsts if first.outcome == Outcome.INCORRECT]

    @property
    def recent(self) -> list[StepResult]:
        return self.firsts[-RECENT:]

    @property
    def is_mended(self) -> bool:
        """Whether the student avoided a wrong first answer in their last two variants.

        Only variants in which they answered this step count.
        """
        return all(first.outcome != Outcome.INCORRECT for first in self.firsts[-2:])

    @property
    def commonest_slip(self) -> tuple[Html, int] | None:
        """The slip made most often, and how often.

        It is worded by its latest feedback, which holds no key.
        """
        slips = [miss for miss in reversed(self.missed) if miss.slip]
        for kind, times in Counter((miss.slip, miss.finding) for miss in slips).most_common(1):
            said = next(miss.feedback for miss in slips if (miss.slip, miss.finding) == kind)
            return typeset_feedback(self.question.problem, with_quotes(said)), times
        return None


@dataclass(frozen=True, slots=True)
class QuestionRecord:
    question: Question
    #: How many variants have an answer that is counted here.
    variants: int
    steps: list[StepRecord]

    @property
    def to_work_on(self) -> list[StepRecord]:
        missed = [step for step in self.steps if not step.is_mended]
        return sorted(missed, key=lambda step: (-len(step.missed), len(step.firsts)))

    @property
    def sound(self) -> list[StepRecord]:
        """The steps that are going well."""
        return [step for step in self.steps if step.firsts and step.is_mended]

    @property
    def untried(self) -> list[StepRecord]:
        return [step for step in self.steps if not step.firsts]


def progress(assignment: Assignment, student: User) -> list[QuestionRecord]:
    """A record of how the student has done at each question of a practice set.

    It counts only the first answer to each step of each variant, and only if that was given before
    the solution was seen.
    """
    attempts = Attempt.objects.filter(student=student, question__assignment=assignment)
    attempt = "marking__submission__attempt"
    results = StepResult.objects.filter(
        Q(**{f"{attempt}__draft__solution_seen": False})
        | Q(marking__submission__number__lte=F(f"{attempt}__draft__unaided_tries")),
        marking__in=Marking.objects.filter(submission__attempt__in=attempts).standing(),
    ).exclude(outcome__in=[Outcome.BLANK, Outcome.UNREADABLE])
    in_order = results.annotate(
        question_id=F(f"{attempt}__question"), round=F(f"{attempt}__round")
    ).order_by("round", "marking__submission__number")
    firsts: dict[tuple[int, str], dict[int, StepResult]] = defaultdict(dict)
    for result in in_order.iterator():
        firsts[result.question_id, result.step].setdefault(result.round, result)

    current = attempts.standing().select_related("variant")
    latest = {each.question_id: each.variant for each in current}
    records = []
    for question in assignment.questions.select_related("version"):
        variant = latest.get(question.pk)
        parts = question_sheet(variant.restore(question.problem)).parts if variant else []
        marked = {step.id for step in question.problem.graph.marked_steps}
        steps = [
            StepRecord(question, number, step, list(firsts[question.pk, step.id].values()))
            for number, step in enumerate((s for part in parts for s in part.steps), start=1)
            if step.id in marked
        ]
        rounds = {round_ for step in marked for round_ in firsts[question.pk, step]}
        records.append(QuestionRecord(question, len(rounds), steps))
    return records
