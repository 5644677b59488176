"""What storing a file of scripts would do. Nothing is saved here."""

import hashlib
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from checks.errors import InputError
from marking.assignments.models import Question, Sitting
from marking.gradebook.models import ScriptUpload
from marking.gradebook.paper_scripts.stored_work import StoredWork, earlier_work
from marking.gradebook.paper_scripts.upload_rows import TypedScript, read_upload
from marking.gradebook.regrades.versions import restored
from marking.tabular.script_files import BadRow
from problems.models import ProblemVersion, StoredVariant
from problems.variants import make_variant


class PlannedScript(NamedTuple):
    typed: TypedScript
    #: It is unsaved if it was drawn from a seed in the file.
    variant: StoredVariant
    is_correction: bool
    #: "submitted" or "saved", if the student has such answers online.
    supersedes: str
    ends_sitting: bool


@dataclass
class UploadPlan:
    #: The scripts to store. Those that replace online work come first.
    scripts: list[PlannedScript]
    unchanged: int
    empty_rows: int
    bad_rows: list[BadRow]
    notes: list[str]

    @property
    def corrections(self) -> int:
        return sum(script.is_correction for script in self.scripts)

    @property
    def new(self) -> int:
        return len(self.scripts) - self.corrections

    @property
    def displaced(self) -> list[PlannedScript]:
        return [script for script in self.scripts if script.supersedes or script.ends_sitting]

    @property
    def digest(self) -> str:
        """A hash of whose scripts would be stored and whose online work would be replaced."""
        rows = [(s.typed.member.pk, s.supersedes, s.ends_sitting) for s in self.scripts]
        return hashlib.sha256(repr(rows).encode()).hexdigest()


def plan(upload: ScriptUpload) -> UploadPlan:
    """Work out what storing the upload would do, in the same few queries however many rows.

    Raises InputError if the file is unreadable.
    """
    question, file = upload.question, read_upload(upload)
    stored = earlier_work(question)
    under_way = Sitting.objects.filter(assignment=question.assignment_id, finished_at=None)
    sitting = set(under_way.values_list("student", flat=True))
    found = UploadPlan(
        [], 0, file.empty_rows, file.bad_rows, file.notes + _shared_seeds(file.scripts)
    )
    for typed in file.scripts:
        student = typed.member.user_id
        earlier = stored[student]
        try:
            variant = _variant(question, upload.printed_from, typed.seed, earlier)
        except InputError as error:
            found.bad_rows.append(BadRow(typed.row, f"row {typed.row}: {error}"))
            continue
        if earlier.holds(typed, variant.givens, upload.decimal_mark):
            found.unchanged += 1
        else:
            facts = earlier.paper is not None, earlier.online_work, student in sitting
            found.scripts.append(PlannedScript(typed, variant, *facts))
    found.scripts.sort(key=lambda script: not (script.supersedes or script.ends_sitting))
    found.bad_rows.sort()
    return found


def _variant(
    question: Question, printed_from: ProblemVersion, seed: int | None, earlier: StoredWork
) -> StoredVariant:
    if seed is None:
        if variant := question.fixed_variant or (earlier.attempt and earlier.attempt.variant):
            return variant
        raise InputError(
            "give the seed that is printed on the paper, since this student has no variant online"
        )
    givens = make_variant(printed_from.problem, seed).givens
    drawn = StoredVariant(version=printed_from, seed=seed, givens=givens)
    if printed_from != question.version:
        try:
            restored(drawn, question.problem)
        except InputError as error:
            raise InputError(f"the present key cannot mark this paper, because {error}") from None
    return drawn


def _shared_seeds(scripts: list[TypedScript]) -> list[str]:
    """Warn of a repeated seed. Every printed paper has its own, so one may be mistyped."""
    rows = defaultdict(list)
    for typed in scripts:
        rows[typed.seed].append(typed.row)
    shared = [(seed, at) for seed, at in rows.items() if seed is not None and len(at) > 1]
    if not shared:
        return []
    seed, (first, second, *_) = shared[0]
    more = f", and {len(shared) - 1} more are repeated" if len(shared) > 1 else ""
    return [f"rows {first} and {second} both have the seed {seed}{more}; check against the papers"]
