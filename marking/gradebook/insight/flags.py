"""Scripts whose wrong answers are right for another student's variant, for a person to judge."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple, cast

from marking.assignments.models import Attempt, Question, StepResult, Submission
from marking.gradebook.insight.cohort import Cohort, CountedScript
from marking.gradebook.insight.copying import FEWEST_MATCHES, Suspect, matches
from marking.gradebook.insight.labels import Label, labels
from marking.marker.reading import DecimalMark
from marking.marker.results import Outcome
from problems.typeset.values import value_text


class FlaggedAnswer(NamedTuple):
    label: Label
    typed: str
    own_key: str
    other_key: str
    separate: bool


class Flag(NamedTuple):
    question: Question
    script: CountedScript
    #: The attempt whose variant the answers fit. Its student may have submitted nothing.
    other: Attempt
    rows: list[FlaggedAnswer]
    #: How many other variants were found to fit as well.
    alike: int


def flags(cohort: Cohort) -> list[Flag]:
    """Flag the scripts that fit another student's variant, in four queries for each question."""
    return [
        flag
        for question in cohort.questions
        if question.fixed_variant_id is None
        for flag in _flags(question, cohort.scripts(question))
    ]


def _flags(question: Question, scripts: Mapping[int, CountedScript]) -> list[Flag]:
    rows = question.attempts.filter(shares_variant=False).values_list(
        "id", "student", "variant", "variant__givens"
    )
    variant_of, givens, holder = {}, {}, {}
    for attempt, student, variant, its_givens in rows.iterator():
        variant_of[attempt], givens[variant] = variant, its_givens
        holder[variant] = attempt, student

    suspects = _suspects(scripts, variant_of)
    # Ignore matches with the student's own earlier variant, from practice or before a paper script.
    found = {
        marking: match
        for marking, match in matches(question.problem, givens, suspects).items()
        if holder[match.variant][1] != scripts[marking].student.pk
    }
    others = Attempt.objects.filter(pk__in=[holder[match.variant][0] for match in found.values()])
    attempt_with = {other.variant_id: other for other in others.select_related("student")}
    named = labels(question.problem)
    return [
        Flag(
            question,
            script,
            attempt_with[match.variant],
            [
                FlaggedAnswer(
                    named[step],
                    suspects[marking].answers[step],
                    value_text(own_key, named[step].step.unit),
                    value_text(other_key, named[step].step.unit),
                    separate,
                )
                for step, own_key, other_key, separate in match.evidence
            ],
            match.alike,
        )
        for marking, script in scripts.items()
        if (match := found.get(marking))
    ]


def _suspects(
    scripts: Mapping[int, CountedScript], variant_of: Mapping[int, int]
) -> dict[int, Suspect]:
    unexplained = defaultdict(set)
    wrong = StepResult.objects.filter(marking__in=scripts, outcome=Outcome.INCORRECT, slip="")
    for marking, step in wrong.values_list("marking", "step").iterator():
        unexplained[marking].add(step)
    markings = {
        scripts[marking].try_.submission_id: marking
        for marking, steps in unexplained.items()
        if len(steps) >= FEWEST_MATCHES and scripts[marking].attempt_id in variant_of
    }
    typed = Submission.objects.filter(pk__in=markings).values_list(
        "id", "attempt", "answers", "decimal_mark"
    )
    return {
        markings[submission]: Suspect(
            variant_of[attempt],
            answers,
            cast(DecimalMark, decimal),
            unexplained[markings[submission]],
        )
        for submission, attempt, answers, decimal in typed
    }
