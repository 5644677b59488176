"""The placeholder course of `stepmark serve --demo`."""

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.db import transaction

from checks.nodes import Kind
from checks.units import format_number
from marking.assignments.attempts import open_attempt
from marking.assignments.models import Assignment, Attempt
from marking.assignments.setting import set_questions
from marking.assignments.submissions import store_submission
from marking.assignments.tasks import mark_submission
from marking.courses.models import Course, Role, User
from problems.library import library_text
from problems.models import ProblemVersion
from problems.variants import make_variant

ONE_CLICK = {"lecturer": "demo-lecturer", "student": "demo-student"}
_PROBLEMS = ("web-bearing", "beam-ltb", "truss-angles")

#: Each simulated student: how far down the numeric steps they slip (None: they do not), what
#: share of the steps they answer, and how many of the questions they get to.
_SIMULATED = {
    "A": (None, 1.0, 4),
    "B": (0.35, 1.0, 4),
    "C": (0.6, 0.8, 3),
    "D": (0.1, 0.5, 2),
}
_SLIP = 1.25


def holds_only_demo() -> bool:
    """Whether there is no real account here, and so nobody's real work."""
    placeholders = User.objects.filter(
        username__startswith="demo-", password__startswith=UNUSABLE_PASSWORD_PREFIX
    )
    return User.objects.count() == placeholders.count()


@transaction.atomic
def ensure_demo() -> None:
    """Make the demo course, unless it is there. Whatever has been done in it is kept."""
    if User.objects.filter(username=ONE_CLICK["lecturer"]).exists():
        return
    course = Course.objects.create(title="Demo course: steel design")
    _enrol(course, ONE_CLICK["lecturer"], "Demo lecturer", Role.LECTURER)
    _enrol(course, ONE_CLICK["student"], "Demo student", Role.STUDENT)

    versions = [ProblemVersion.store(name, library_text(name)) for name in _PROBLEMS]
    example = Assignment.objects.create(course=course, title="Exam question, on the paper’s givens")
    set_questions(example, versions[:1], same_givens=True)
    homework = Assignment.objects.create(course=course, title="Problem sheet, on your own variants")
    set_questions(homework, versions)

    questions = [*example.questions.all(), *homework.questions.all()]
    for letter, (slip_at, answered, reached) in _SIMULATED.items():
        username, name = f"demo-simulated-{letter.lower()}", f"Simulated student {letter}"
        student = _enrol(course, username, name, Role.STUDENT)
        for question in questions[:reached]:
            attempt = open_attempt(question, student)
            answers = _simulated_script(attempt, slip_at, answered)
            mark_submission(store_submission(attempt, answers, "point")[0].pk)


def _enrol(course: Course, username: str, name: str, role: Role) -> User:
    user = User.objects.create_user(username, password=None, first_name=name)
    course.memberships.create(user=user, role=role)
    return user


def _simulated_script(attempt: Attempt, slip_at: float | None, answered: float) -> dict[str, str]:
    variant = attempt.variant.restore()
    steps = variant.problem.graph.marked_steps
    if slip_at is not None:
        numbers = [step for step in steps if step.kind is Kind.NUMBER]
        step = numbers[int(slip_at * len(numbers))]
        key = variant.solution.key(step)
        assert isinstance(key, float)
        # Pinning the wrong value carries it through the later steps, as a student would.
        slip = {step.id: f"{key * _SLIP} {step.unit.text}"}
        variant = make_variant(variant.problem, None, variant.givens | slip)
    keys = {step.id: variant.solution.key(step) for step in steps[: round(answered * len(steps))]}
    return {step: _as_typed(key) for step, key in keys.items()}


def _as_typed(key: object) -> str:
    if isinstance(key, bool):
        return "yes" if key else "no"
    return format_number(key) if isinstance(key, float) else str(key)
