"""Recording changes to an assignment and its scripts in the audit trail."""

from marking.assignments.models import Assignment, Submission
from marking.audit.models import Change
from marking.audit.recording import record
from marking.courses.audit_entries import worded
from marking.courses.models import User

#: The settings that bear on marks: what each is called, and its unit.
_SETTINGS = {
    "mode": ("Kind", ""),
    "opens_at": ("Opening time", ""),
    "due_at": ("Due or closing time", ""),
    "tries": ("Tries at each question", ""),
    "retry_percent": ("Cost of a retry", "%"),
    "hint_percent": ("Cost of a hint", "%"),
    "late_days": ("Days that late work is taken", ""),
    "late_percent": ("Cost of a day late", "%"),
    "minutes": ("Time limit", " minutes"),
    "follow_through_percent": ("Follow-through", "%"),
    "unit_slip_percent": ("Unit slip", "%"),
    "tolerance": ("Tolerance", ""),
    "figures": ("Significant figures", ""),
}


def settings_changed(before: Assignment, after: Assignment, by: User, reason: str) -> None:
    for name, (label, unit) in _SETTINGS.items():
        old, new = getattr(before, name), getattr(after, name)
        if old != new:
            was, now = (worded(value, after.course, unit) for value in (old, new))
            _about(after, Change.Kind.SETTING, by, what=label, before=was, after=now, reason=reason)


def release_changed(assignment: Assignment, by: User, released: bool, reason: str = "") -> None:
    was, now = ("hidden", "released") if released else ("released", "withdrawn")
    what = "Marks and solutions" if assignment.is_exam else "Solutions"
    _about(assignment, Change.Kind.RELEASE, by, what=what, before=was, after=now, reason=reason)


def paper_stored(submission: Submission, by: User, replaces: str) -> None:
    _about_script(submission, Change.Kind.PAPER, by, before=replaces, after="typed up from paper")


def marked_again(submission: Submission, by: User) -> None:
    _about_script(
        submission, Change.Kind.MARKED_AGAIN, by, before="marker fault", after="sent to the marker"
    )


def _about_script(submission: Submission, kind: str, by: User, **fields: object) -> None:
    attempt = submission.attempt
    what = f"Question {attempt.question.position}, try {submission.number}"
    fields |= {"student_id": attempt.student_id, "what": what}
    _about(attempt.question.assignment, kind, by, **fields)


def _about(assignment: Assignment, kind: str, by: User, **fields: object) -> None:
    record(assignment.course, kind, by, assignment=assignment, title=assignment.title, **fields)
