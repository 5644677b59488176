"""What is stored already for the students whose scripts are uploaded."""

from collections import defaultdict
from dataclasses import dataclass, field

from marking.assignments.models import Attempt, HandMark, Question, Submission
from marking.courses.models import User
from marking.gradebook.paper_scripts.upload_rows import TypedScript

#: The reason on a hand mark that came in a file. Such marks are recognised by it.
MARKED_ON_PAPER = "Marked on paper."


@dataclass
class StoredWork:
    #: The latest attempt, and its last submission.
    attempt: Attempt | None = None
    last: Submission | None = None
    #: The latest paper script, in whichever attempt, and the hand marks that came with it.
    paper: Submission | None = None
    marks: dict[str, float] = field(default_factory=dict)

    def holds(self, typed: TypedScript, givens: dict[str, str], decimal_mark: str) -> bool:
        """Whether this very script is stored already, with the same givens and marks."""
        return (
            self.paper is not None
            and self.paper.holds(typed.answers, decimal_mark)
            and (self.paper.attempt.variant.givens, self.marks) == (givens, typed.marks)
        )

    @property
    def online_work(self) -> str:
        """The online work that a paper script would replace: "submitted", "saved" or ""."""
        if self.attempt is None:
            return ""
        if self.last and self.last.source != Submission.Source.PAPER:
            return "submitted"
        draft, typed = self.attempt.draft, self.last.answers if self.last else {}
        return "saved" if draft.sketches or draft.answers not in ({}, typed) else ""


def earlier_work(question: Question, student: User | None = None) -> dict[int, StoredWork]:
    """The stored work of one student or of all, by the student's id, in four queries."""
    attempts = question.attempts.filter(student=student) if student else question.attempts.all()
    found: dict[int, StoredWork] = defaultdict(StoredWork)
    for attempt in attempts.standing().select_related("variant", "draft"):
        found[attempt.student_id].attempt = attempt
    by_id = attempts.select_related("variant").in_bulk()
    for submission in Submission.objects.filter(attempt__in=attempts).order_by("id"):
        if (its_attempt := by_id.get(submission.attempt_id)) is None:
            continue  # Started just now.
        submission.attempt, earlier = its_attempt, found[its_attempt.student_id]
        if its_attempt == earlier.attempt:
            earlier.last = submission
        if submission.source == Submission.Source.PAPER:
            earlier.paper = submission
    papers = {e.paper.attempt_id: (e, e.paper) for e in found.values() if e.paper}
    marks = HandMark.objects.filter(attempt__in=attempts, reason=MARKED_ON_PAPER)
    for mark in marks.order_by("id"):
        if mark.attempt_id in papers and mark.score is not None:
            earlier, paper = papers[mark.attempt_id]
            if mark.since == paper.since(mark.step):
                earlier.marks[mark.step] = mark.score
    return found
