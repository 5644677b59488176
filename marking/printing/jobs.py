"""Does a print job a piece at a time. No piece takes long, or holds more than one volume.

A piece either typesets a few papers as a loose bundle, or binds the loose bundles into a volume,
which is one PDF of papers and one of mark schemes.
"""

from datetime import timedelta
from itertools import islice

from django.db import transaction
from django.db.models import Sum
from django.db.models.functions import Length
from django.utils import timezone

from checks.errors import InputError
from marking.common import pieces
from marking.courses.models import User
from marking.printing.models import KEPT_FOR, Bundle, PrintJob
from problems.files import load_problem
from problems.variants import distinct_papers

MOST_UNDER_WAY = 3
MOST_KEPT = 20
VOLUME = 100
#: A problem with large pictures closes a volume sooner, and may print fewer in all.
VOLUME_BYTES = 50_000_000
JOB_BYTES = 1_000_000_000
_PAPERS_A_PIECE = 5
_STEPS_A_PIECE = 125
#: A second click within this finds the first one's job, even if that is ready.
_DOUBLE_CLICK = timedelta(seconds=10)


@transaction.atomic
def start(owner: User, name: str, text: str, count: int, first_seed: int) -> PrintJob:
    User.objects.select_for_update(no_key=True).get(pk=owner.pk)
    theirs = PrintJob.objects.filter(owner=owner)
    under_way = theirs.filter(status=PrintJob.Status.PRINTING)
    asked = {"name": name, "text": text, "count": count, "first_seed": first_seed}
    just_now = theirs.filter(created_at__gte=timezone.now() - _DOUBLE_CLICK)
    if same := (under_way | just_now).filter(**asked).first():
        return same
    if under_way.count() >= MOST_UNDER_WAY:
        raise InputError(
            f"You have {MOST_UNDER_WAY} sets of papers being printed. Wait for one, or cancel it."
        )
    theirs.filter(pk__in=list(theirs.values_list("pk", flat=True)[MOST_KEPT - 1 :])).delete()
    return theirs.create(owner=owner, title=load_problem(text, name).title, **asked)


def advance(job: PrintJob) -> bool:
    """Do the next piece. False if another worker stored it first, or the job was cancelled."""
    loose = job.bundles.filter(is_bound=False)
    papers = loose.aggregate(papers=Sum("count", default=0))["papers"]
    if job.done == job.count or papers >= VOLUME or _size(job, is_bound=False) >= VOLUME_BYTES:
        bundle = _bound(list(loose))
        if job.done == job.count:
            job.status = PrintJob.Status.READY
    else:
        bundle = _typeset(job, min(job.count - job.done, VOLUME - papers))
    changes = {"status": job.status, "printed": job.printed, "last_seed": job.last_seed}
    with transaction.atomic():
        if not _move_on(job, **changes):
            return False
        if bundle.is_bound:
            loose.delete()
        bundle.job = job
        bundle.save()
    return True


@transaction.atomic
def fail(job: PrintJob, why: str) -> None:
    if _move_on(job, status=PrintJob.Status.FAILED, failure=why.replace("`", "")):
        job.bundles.all().delete()


@transaction.atomic
def cancel(job: PrintJob) -> None:
    under_way = PrintJob.objects.filter(status=PrintJob.Status.PRINTING, pk=job.pk)
    if current := under_way.select_for_update().first():
        fail(current, "You cancelled them.")


def forget_old() -> None:
    PrintJob.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()


def _move_on(job: PrintJob, **changes: object) -> bool:
    changes |= {"starts": 0, "queued_at": timezone.now()}
    return pieces.take_turn(PrintJob.objects.all(), job.pk, job.turn, **changes)


def _size(job: PrintJob, **which: bool) -> int:
    size = Sum(Length("papers") + Length("solutions"), default=0)
    return int(job.bundles.filter(**which).aggregate(size=size)["size"])


def _typeset(job: PrintJob, wanted: int) -> Bundle:
    # Imported here, so that the site and its workers start without Typst.
    from problems.papers.printing import print_papers

    if _size(job) > JOB_BYTES:
        raise InputError(f"the first {job.done} papers already take 1 GB; print fewer at a time")
    problem, seen = load_problem(job.text, job.name), set(job.printed)
    count = min(wanted, _PAPERS_A_PIECE, max(1, _STEPS_A_PIECE // len(problem.steps)))
    seed = job.first_seed if job.last_seed is None else job.last_seed + 1
    files, seeds = print_papers(islice(distinct_papers([problem], seed, seen), count))
    job.printed, job.last_seed = sorted(seen), seeds[-1]
    return Bundle(count=count, papers=files["papers.pdf"], solutions=files["solutions.pdf"])


def _bound(loose: list[Bundle]) -> Bundle:
    from problems.papers.printing import joined

    return Bundle(
        count=sum(bundle.count for bundle in loose),
        is_bound=True,
        papers=joined([bytes(bundle.papers) for bundle in loose]),
        solutions=joined([bytes(bundle.solutions) for bundle in loose]),
    )
