"""A student's data as a zip. It holds no key, no seed, and nobody else's work."""

import json
import mimetypes
from collections.abc import Iterator
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from django.db.models import Model, Q

from marking.assignments.models import Assignment, Attempt, Draft, Marking, Sketch, Submission
from marking.assignments.scores.scoring import rounded
from marking.assignments.scores.totals import Total, totals
from marking.audit.models import Change
from marking.courses.models import Identity, Membership, User
from marking.records.personal.user_fields import places
from marking.tabular.writing import Cell, csv_bytes

_README = """\
What Stepmark holds about {student}. Times are in UTC.

account.json  The account, its courses and sign-ins, and what staff have changed for it
work.json     Each assignment: times, givens, answers, marks, feedback, queries and replies
marks.csv     The total for each assignment
answers.csv   Each answer that was submitted, with its mark before any late or retry cost
sketches/     The files that were attached to answers

{marks}
"""
_RELEASED = "An exam's givens, marks and feedback are left out until they are released."
_UNRELEASED = "This includes exam marks that have not been released."


def export(student: User, file: IO[bytes], unreleased: bool = False) -> None:
    """Writes the zip. With `unreleased`, which only an administrator may ask, it has every mark."""
    touched = Q(pk__in=student.attempts.values("question__assignment"))
    for rows in (student.sittings, student.extensions):
        touched |= Q(pk__in=rows.values("assignment"))
    assignments = list(Assignment.objects.filter(touched).select_related("course"))
    work = [
        _assignment(total, unreleased or total.timetable.shows_marks)
        for total in totals(assignments, [student])
    ]
    with ZipFile(file, "w", ZIP_DEFLATED) as zipped:
        marks = _UNRELEASED if unreleased else _RELEASED
        zipped.writestr("README.txt", _README.format(student=student, marks=marks))
        zipped.writestr("account.json", _json(_account(student)))
        zipped.writestr("work.json", _json(work))
        zipped.writestr("marks.csv", csv_bytes(_marks(work)))
        zipped.writestr("answers.csv", csv_bytes(_answers(work)))
        for sketch in Sketch.objects.filter(attempt__student=student).order_by("id").iterator(1):
            zipped.writestr(_path(sketch), bytes(sketch.content), ZIP_STORED)


def _json(value: object) -> str:
    return json.dumps(value, indent=2, ensure_ascii=False, default=str)


def _fields(row: Model, names: str) -> dict[str, Any]:
    return {name: getattr(row, name) for name in names.split()}


def _path(sketch: Sketch) -> str:
    return f"sketches/{sketch.pk}{mimetypes.guess_extension(sketch.content_type) or ''}"


def _account(student: User) -> dict[str, Any]:
    changes = Change.objects.filter(student=student).select_related("course", "by").order_by("id")
    return {
        **_fields(student, "username first_name last_name email decimal_mark"),
        **_fields(student, "date_joined last_login"),
        "courses": [
            {
                "course": place.course,
                "removed": not isinstance(place, Membership),
                **place.details(),
            }
            for place in places(student)
        ],
        "identities": [_identity(identity) for identity in student.identities.order_by("id")],
        "api_tokens": [
            _fields(token, "name created_at last_used_at") for token in student.api_tokens.all()
        ],
        "changes": [
            _fields(c, "at by kind course title what before after reason") for c in changes
        ],
    }


def _identity(identity: Identity) -> dict[str, Any]:
    """Who they are at an LMS or a sign-on provider. The marks that were sent are in `work.json`."""
    listings = identity.lti_listings.select_related("context").order_by("id")
    sent = identity.lti_deliveries.exclude(arrived_at=None).select_related("column__assignment")
    return {
        **_fields(identity, "issuer subject"),
        "lms_courses": [{"course": row.context, "state": row.state} for row in listings],
        "marks_sent": [
            {"assignment": row.column.assignment.title, "at": row.arrived_at}
            for row in sent.order_by("id")
        ],
    }


def _assignment(total: Total, marked: bool) -> dict[str, Any]:
    assignment, student, sitting = total.assignment, total.student, total.timetable.sitting
    extensions = assignment.extensions.filter(student=student).select_related("by").order_by("id")
    attempts = student.attempts.filter(question__assignment=assignment)
    attempts = attempts.select_related("question__version", "variant", "draft")
    adjusted = {t.submission_id: t.adjusted for mark in total.marks for t in mark.tries}
    return {
        **_fields(assignment, "course title mode"),
        "marks_shown": marked,
        "mark": total.score if marked else None,
        "out_of": total.out_of,
        "provisional": total.provisional if marked else None,
        "sitting": sitting and _fields(sitting, "started_at finished_at ending"),
        "extensions": [_fields(e, "created_at by due_at extra_minutes reason") for e in extensions],
        "questions": [
            _attempt(attempt, marked, adjusted)
            for attempt in attempts.order_by("question__position", "round")
        ],
    }


def _attempt(attempt: Attempt, marked: bool, adjusted: dict[int, Any]) -> dict[str, Any]:
    draft = getattr(attempt, "draft", None) or Draft()
    sketches = list(attempt.sketches.defer("content").order_by("id"))
    paths = {sketch.pk: _path(sketch) for sketch in sketches}
    found = {
        "question": attempt.question.position,
        "problem": attempt.question.version.title,
        **_fields(attempt, "round started_at"),
        "saved": _fields(draft, "answers saved_at hints solution_seen"),
        "sketches": [_fields(s, "step name received_at") | {"file": paths[s.pk]} for s in sketches],
        "submissions": [
            _fields(submission, "number received_at source decimal_mark answers hints")
            | {"sketches": {step: paths.get(pk) for step, pk in submission.sketches.items()}}
            | (_marking(submission, adjusted.get(submission.pk, {})) if marked else {})
            for submission in attempt.submissions.order_by("number")
        ],
    }
    if marked:
        by_hand = attempt.hand_marks.select_related("by").order_by("id")
        found["givens"] = dict(sorted(attempt.variant.givens.items()))
        names = "created_at by step since given_on score reason"
        found["hand_marks"] = [_fields(mark, names) for mark in by_hand]
    return found


def _marking(submission: Submission, adjusted: dict[str, float]) -> dict[str, Any]:
    marking, steps = submission.latest_marking(), {}
    if marking and marking.status == Marking.Status.MARKED:
        for result in marking.steps.order_by("id"):
            steps[result.step] = _fields(result, "outcome feedback") | {
                "mark": rounded(result.score)
            }
    for step, mark in adjusted.items():
        steps[step] = steps.get(step, {}) | {"mark": rounded(mark)}
    said = "step asked_at text replied_at replied_by reply"
    queries = submission.queries.select_related("replied_by")
    return {"steps": steps, "queries": [_fields(query, said) for query in queries]}


def _marks(work: list[dict[str, Any]]) -> Iterator[list[Cell]]:
    yield ["Course", "Assignment", "Mode", "Mark", "Out of", "Note"]
    for each in work:
        note = "provisional" if each["provisional"] else ""
        totalled = [each["mark"], each["out_of"], note if each["marks_shown"] else "not released"]
        yield [str(each["course"]), each["title"], each["mode"], *totalled]


def _answers(work: list[dict[str, Any]]) -> Iterator[list[Cell]]:
    yield ["Course", "Assignment", "Question", "Round", "Try", "Received", "Step", "Answer", "Mark"]
    for each in work:
        for attempt in each["questions"]:
            where = [str(each["course"]), each["title"], attempt["question"], attempt["round"]]
            for try_ in attempt["submissions"]:
                when = [try_["number"], f"{try_['received_at']:%Y-%m-%d %H:%M:%S}"]
                for step, text in (try_["sketches"] | try_["answers"]).items():
                    yield [
                        *where,
                        *when,
                        step,
                        text,
                        try_.get("steps", {}).get(step, {}).get("mark"),
                    ]
