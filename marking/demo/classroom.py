"""A simulated class, and what it hands in."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from random import Random

from marking.assignments.models import Assignment, Mode, Question, Sitting, Submission
from marking.assignments.setup.questions import set_questions
from marking.courses.models import Course, User
from marking.demo.habits import copied, honest_script
from marking.demo.storing import Work, enrol_simulated, store
from problems.library import library_text
from problems.models import ProblemVersion
from problems.variants import distinct_variants

EXAM = ("web-bearing", "beam-ltb", "column-buckling", "truss-angles")
EXAM_MINUTES = 180
#: In every thirty students at the exam, the ones at these places do something unusual.
_GROUP = 30
_SOURCE, _COPIER, _OUT_OF_TIME, _UNREADABLE, _SKETCHER = 5, 6, 10, 13, 1


def library(names: Sequence[str]) -> list[ProblemVersion]:
    return [ProblemVersion.store(name, library_text(name)) for name in names]


def set_exam(course: Course) -> Assignment:
    """Creates the exam. It has no closing time, so it can be sat whenever the demo is opened."""
    exam = Assignment.objects.create(
        course=course, title="Steel design exam", mode=Mode.EXAM, minutes=EXAM_MINUTES
    )
    set_questions(exam, library(EXAM))
    return exam


class Classroom:
    """A simulated class. The same size always gives the same variants and scripts."""

    def __init__(self, course: Course, size: int) -> None:
        self.rng = Random(1)
        self.students = enrol_simulated(course, size)
        self._weakness = {student: self.rng.uniform(0.05, 1) for student in self.students}

    def works(self, question: Question, students: Sequence[User], at: datetime) -> list[Work]:
        """Gives each student a variant of the question, and makes their first try."""
        problem = question.version.problem
        variants = distinct_variants(problem, self.rng.randrange(10**9))
        works = []
        for student in students:
            variant = question.fixed_variant.restore() if question.fixed_variant else next(variants)
            works.append(work := Work(student, variant))
            self.try_again(question, work, at - timedelta(minutes=self.rng.randrange(600)))
        return works

    def try_again(self, question: Question, work: Work, at: datetime) -> None:
        """Adds a try to the student's work. Later tries tend to have fewer slips."""
        weakness = self._weakness[work.student] / (1 + 2 * len(work.tries))
        answers = honest_script(work.variant, self.rng, weakness)
        for step in question.problem.steps:
            if step.kind.is_marked_by_hand and self.rng.random() > weakness / 2:
                answers[step.id] = "A simulated answer, standing in for a few lines of explanation."
        asked = {step.id for step in question.problem.steps}
        work.tries.append(({step: text for step, text in answers.items() if step in asked}, at))

    def sit(self, exam: Assignment, students: Sequence[User], began: datetime) -> list[Submission]:
        """Stores a finished sitting for each student, all begun at the same time."""
        sittings = Sitting.objects.bulk_create(self._sittings(exam, students, began))
        submissions = []
        for question in exam.questions.all():
            works = self.works(question, students, began)
            for place, (work, sitting) in enumerate(zip(works, sittings, strict=True)):
                assert sitting.finished_at
                work.tries = [(work.tries[0][0], sitting.finished_at)]
                if sitting.ending == Sitting.Ending.EXPIRED:
                    work.source = Submission.Source.EXPIRY
                if question.position == 1:
                    self._add_oddity(question, works, place)
            submissions += store(question, works)
        return submissions

    def _sittings(
        self, exam: Assignment, students: Sequence[User], began: datetime
    ) -> Iterator[Sitting]:
        for place, student in enumerate(students):
            ran_out = place % _GROUP == _OUT_OF_TIME
            minutes = EXAM_MINUTES if ran_out else self.rng.randrange(120, EXAM_MINUTES)
            yield Sitting(
                assignment=exam,
                student=student,
                started_at=began,
                finished_at=began + timedelta(minutes=minutes),
                ending=Sitting.Ending.EXPIRED if ran_out else Sitting.Ending.SUBMITTED,
            )

    def _add_oddity(self, question: Question, works: Sequence[Work], place: int) -> None:
        work, role = works[place], place % _GROUP
        answers = work.tries[0][0]
        if role == _SOURCE:
            answers |= honest_script(work.variant, self.rng, weakness=0)
        elif role == _COPIER:
            answers |= copied(question.problem, answers, works[place - 1].tries[0][0], 0, 1)
        elif role == _UNREADABLE:
            answers["M_Ed"] = f"{answers.get('M_Ed', '')} or thereabouts".strip()
        elif role == _SKETCHER:
            work.sketched = "diagrams"
