"""The marks that count. Every page and every export takes them from here."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet

from marking.assignments.models import (
    Assignment,
    Attempt,
    HandMark,
    Marking,
    Question,
    StepResult,
    Submission,
)
from marking.assignments.scores.scoring import (
    QuestionMark,
    Try,
    is_outdone,
    maximum,
    rounded,
    step_mark,
)
from marking.assignments.timing import Timetable, timetables
from marking.courses.models import User


class _GivenMark(NamedTuple):
    """The columns of a `HandMark` that a total needs."""

    id: int
    score: float
    given_on: int | None


#: One attempt's latest hand mark for each answer, by its step and `Submission.since(step)`.
_HandMarks = dict[tuple[str, int], _GivenMark]


@dataclass(frozen=True, slots=True)
class Total:
    """One student's marks on one assignment."""

    assignment: Assignment
    student: User
    marks: list[QuestionMark]
    timetable: Timetable

    @property
    def score(self) -> float | None:
        """The sum of the questions' marks.

        It is None until something is marked, but 0 for an exam that was handed in empty.
        """
        scores = [mark.score for mark in self.marks if mark.score is not None]
        sitting = self.timetable.sitting
        sat = sitting and sitting.finished_at and not self.provisional
        return rounded(sum(scores)) if scores or sat else None

    @property
    def out_of(self) -> float:
        return maximum(mark.question for mark in self.marks)

    @property
    def submitted_all(self) -> bool:
        if self.timetable.sitting:
            return self.timetable.sitting.finished_at is not None
        return all(mark.tries_used for mark in self.marks)

    @property
    def submitted_part(self) -> bool:
        return any(mark.tries_used for mark in self.marks) and not self.submitted_all

    @property
    def provisional(self) -> bool:
        """Whether submitted work is still to be marked, by the marker or by a person."""
        return any(mark.provisional for mark in self.marks)


def totals(
    assignments: Sequence[Assignment],
    students: Iterable[User],
    questions: Sequence[Question] | None = None,
) -> list[Total]:
    """Each student's total on each assignment, in the same few queries however many there are.

    A regrade's preview passes the `questions` as they would be.
    """
    students = list(students)
    if questions is None:
        stored = Question.objects.filter(assignment__in=assignments)
        questions = list(stored.select_related("version"))
    by_id = {assignment.pk: assignment for assignment in assignments}
    for question in questions:
        question.assignment = by_id[question.assignment_id]

    attempts = Attempt.objects.filter(question__in=questions, student__in=students)
    rows = attempts.standing().values_list("student", "question", "id")
    latest_attempt = {(student, question): attempt for student, question, attempt in rows}
    tries = _tries(attempts, questions)
    times = timetables(assignments, [student.pk for student in students])

    def total(assignment: Assignment, student: User) -> Total:
        timetable = times[assignment.pk, student.pk]
        marks = [
            QuestionMark.of(question, attempt, tries[attempt], timetable)
            if (attempt := latest_attempt.get((student.pk, question.pk)))
            else QuestionMark(question)
            for question in questions
            if question.assignment_id == assignment.pk
        ]
        return Total(assignment, student, marks, timetable)

    return [total(assignment, student) for assignment in assignments for student in students]


def course_total(totals: Iterable[Total]) -> float | None:
    """The sum of one student's totals. None until one of them has a score."""
    scores = [score for total in totals if (score := total.score) is not None]
    return rounded(sum(scores)) if scores else None


def course_maximum(totals: Iterable[Total]) -> float:
    """What `course_total` is out of."""
    return rounded(sum(total.out_of for total in totals))


def question_mark(attempt: Attempt, timetable: Timetable) -> QuestionMark:
    """One attempt's mark. For an earlier attempt, the mark that it would have as the latest."""
    tries = _tries(Attempt.objects.filter(pk=attempt.pk), [attempt.question])
    return QuestionMark.of(attempt.question, attempt.pk, tries[attempt.pk], timetable)


def question_marks(attempts: Sequence[Attempt]) -> list[QuestionMark]:
    """The marks of many attempts, in a few queries. Load their assignments' courses first."""
    questions = list({attempt.question for attempt in attempts})
    tries = _tries(Attempt.objects.filter(pk__in=[attempt.pk for attempt in attempts]), questions)
    assignments = list({question.assignment for question in questions})
    times = timetables(assignments, {attempt.student_id for attempt in attempts})
    return [
        QuestionMark.of(
            a.question, a.pk, tries[a.pk], times[a.question.assignment_id, a.student_id]
        )
        for a in attempts
    ]


def _tries(attempts: QuerySet[Attempt], questions: Sequence[Question]) -> dict[int, list[Try]]:
    """Score the submissions of these attempts. Returns the tries by the id of their attempt."""
    by_id = {question.pk: question for question in questions}
    editions = {question.pk: question.edition for question in questions}
    markings = Marking.objects.filter(submission__attempt__in=attempts).standing(editions)
    standing = {
        submission: (marking, status, score)
        for submission, marking, status, score in markings.values_list(
            "submission", "id", "status", "score"
        )
    }
    by_hand = _hand_marks(attempts)
    earlier = Marking.objects.filter(submission=OuterRef("submission"), pk__lt=OuterRef("pk"))
    first_faults = Marking.objects.filter(
        ~Exists(earlier), submission=OuterRef("pk"), status=Marking.Status.FAULT
    )
    submissions = list(
        Submission.objects.filter(attempt__in=attempts)
        .annotate(failed_at_first=Exists(first_faults))
        .order_by("number")
        .values_list(
            *("id", "attempt", "attempt__question", "number", "received_at"),
            *("hints", "written", "unchanged_since", "source", "failed_at_first"),
            named=True,
        )
    )
    hinted = {step for row in submissions for step in row.hints}
    marked = _marker_scores(markings, hinted) if hinted or by_hand else {}
    failed = _failed_answers(standing)
    by_number = {(r.attempt, r.number): standing[r.id][0] for r in submissions if r.id in standing}

    tries: dict[int, list[Try]] = defaultdict(list)
    for row in submissions:
        question = by_id[row.attempt__question]
        assignment = question.assignment
        marking, status, automatic = standing.get(row.id, (None, Marking.Status.WAITING, None))
        hand, hand_ids, outdone = {}, {}, []
        for (step, since), (pk, score, given_on) in by_hand.get(row.attempt, {}).items():
            if since != row.unchanged_since.get(step, row.number):
                continue
            here = marked.get((marking, step), 0)
            there = marked.get((by_number.get((row.attempt, given_on or row.number)), step), 0)
            if is_outdone(assignment, here, step in row.hints, score, there):
                outdone.append(step)
            else:
                hand[step], hand_ids[step] = min(score, _worth(question, step)), pk
        own = {step: marked.get((marking, step), 0) for step in (*hand, *row.hints)}
        marks = {s: step_mark(assignment, own[s], s in row.hints, hand.get(s)) for s in own}
        adjusted = {step: mark for step, mark in marks.items() if step in hand or mark != own[step]}
        if row.id in failed and failed[row.id] <= {*hand, *row.written}:
            # People have marked every answer that the marker could not.
            status, automatic = Marking.Status.MARKED, 0
        earned = None
        if automatic is not None:
            earned = round(automatic + sum(marks.values()) - sum(own.values()), 6)
        unmarked = [] if assignment.is_practice else [s for s in row.written if s not in hand]
        tries[row.attempt].append(
            Try(
                submission_id=row.id,
                number=row.number,
                received_at=row.received_at,
                marking_id=marking,
                status=status,
                automatic=automatic,
                adjusted=adjusted,
                earned=earned,
                written={step: row.unchanged_since.get(step, row.number) for step in row.written},
                unmarked=unmarked,
                on_paper=row.source == Submission.Source.PAPER,
                failed_at_first=row.failed_at_first,
                outdone=outdone,
                by_hand=hand_ids,
            )
        )
    return tries


def _worth(question: Question, step: str) -> float:
    """The most that the step can earn now. After a regrade, a hand mark may be above this."""
    return next((node.marks for node in question.problem.steps if node.id == step), 0)


def _hand_marks(attempts: QuerySet[Attempt]) -> dict[int, _HandMarks]:
    found: dict[int, _HandMarks] = defaultdict(dict)
    standing = HandMark.objects.filter(attempt__in=attempts).standing().order_by("id")
    rows = standing.values_list("attempt", "step", "since", "id", "score", "given_on")
    for attempt, step, since, pk, score, given_on in rows:
        assert score is not None
        found[attempt][step, since] = _GivenMark(pk, score, given_on)
    return found


def _failed_answers(standing: dict[int, tuple[int, str, float | None]]) -> dict[int, set[str]]:
    """The answered steps of each submission that the marker failed on."""
    failed = [id_ for id_, (_, status, _) in standing.items() if status == Marking.Status.FAULT]
    if not failed:
        return {}
    return {
        id_: {step for step, text in answers.items() if text.strip()}
        for id_, answers in Submission.objects.filter(pk__in=failed).values_list("id", "answers")
    }


def _marker_scores(
    markings: QuerySet[Marking], hinted: set[str]
) -> dict[tuple[int | None, str], float]:
    """The marker's scores by marking and step, only for the few steps with a hint or hand mark."""
    by_hand = HandMark.objects.filter(
        attempt=OuterRef("marking__submission__attempt"), step=OuterRef("step")
    )
    changed = Q(Exists(by_hand)) | (Q(step__in=hinted) & ~Q(marking__submission__hints=[]))
    results = StepResult.objects.filter(changed, marking__in=markings)
    return {
        (marking, step): score
        for marking, step, score in results.values_list("marking", "step", "score")
    }
