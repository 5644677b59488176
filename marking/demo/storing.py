"""Stores a simulated class's work in bulk, marked by the real marker."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from django.contrib.auth.hashers import make_password

from marking.assignments.models import Attempt, Draft, Marking, Question, StepResult, Submission
from marking.assignments.tasks import judge
from marking.courses.models import Course, Membership, User
from marking.demo.sketch import moment_diagram
from problems.models import StoredVariant
from problems.variants import Variant


@dataclass
class Work:
    """One student's work on one question."""

    student: User
    variant: Variant
    #: The answers of each try, and when it was made. The last is also what is in the boxes.
    tries: list[tuple[dict[str, str], datetime]] = field(default_factory=list)
    #: If false, the last try is saved as a draft but not submitted.
    handed_in: bool = True
    source: str = Submission.Source.STUDENT
    #: The open part that has a sketch.
    sketched: str = ""


def enrol_simulated(course: Course, count: int) -> list[User]:
    numbers = [f"{number:0{len(str(count))}}" for number in range(1, count + 1)]
    students = User.objects.bulk_create(
        User(
            username=f"demo-simulated-{number}",
            first_name="Simulated",
            last_name=f"student {number}",
            password=make_password(None),
        )
        for number in numbers
    )
    Membership.objects.bulk_create(
        Membership(course=course, user=student, student_number=f"SIM{number}")
        for student, number in zip(students, numbers, strict=True)
    )
    return students


def store(question: Question, works: Sequence[Work]) -> list[Submission]:
    """Stores and marks the students' work, and returns the submissions."""
    fixed = question.fixed_variant
    attempts = Attempt.objects.bulk_create(
        Attempt(
            question=question,
            student=work.student,
            variant=fixed or StoredVariant.store(question.version, work.variant),
            shares_variant=fixed is not None,
        )
        for work in works
    )
    drafts, submissions = [], []
    for attempt, work in zip(attempts, works, strict=True):
        answers, saved_at = work.tries[-1]
        draft = Draft(attempt=attempt, answers=answers, revision=1, saved_at=saved_at)
        if work.sketched:
            sketch = attempt.sketches.create(step=work.sketched, **moment_diagram())
            draft.sketches = {work.sketched: sketch.pk}
        drafts.append(draft)
        submissions += _submissions(draft, work)
    Draft.objects.bulk_create(drafts)
    Submission.objects.bulk_create(submissions)

    rules = {"edition": question.edition, **question.marking_rules}
    markings = [Marking(submission=submission, **rules) for submission in submissions]
    judged = [(marking, judge(marking)) for marking in markings]
    Marking.objects.bulk_create(markings)
    StepResult.store(judged)
    return submissions


def _submissions(draft: Draft, work: Work) -> list[Submission]:
    steps, made = draft.attempt.question.problem.steps, list[Submission]()
    for answers, received_at in work.tries if work.handed_in else work.tries[:-1]:
        made.append(
            Submission(
                attempt=draft.attempt,
                number=len(made) + 1,
                answers=answers,
                decimal_mark="point",
                sketches=draft.sketches,
                written=[
                    step.id
                    for step in steps
                    if step.kind.is_marked_by_hand
                    and (step.id in answers or step.id in draft.sketches)
                ],
                unchanged_since={
                    step.id: made[-1].since(step.id)
                    for step in steps
                    if made and made[-1].answers.get(step.id) == answers.get(step.id)
                },
                source=work.source,
                received_at=received_at,
            )
        )
    return made
