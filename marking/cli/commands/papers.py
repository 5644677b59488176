"""`stepmark papers`: prints different question papers and their mark schemes, as PDF."""

import errno
import os
from argparse import Namespace
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from checks.errors import InputError
from marking.cli.display import Display
from marking.tabular.script_files import MAX_SEED
from problems.library import find_problem
from problems.papers.printing import print_papers
from problems.variants import Variant, distinct_papers


def run(options: Namespace) -> None:
    problems = [find_problem(name) for name in options.problems]
    if len({(problem.name, problem.statement) for problem in problems}) < len(problems):
        raise InputError("a problem is named twice, and one seed would give it the same numbers")
    folder = _writable(Path(options.out))
    display = Display()
    drawn = _markable(islice(distinct_papers(problems, options.seed), options.count))
    with display.progress(drawn, options.count, "Typesetting") as papers:
        files, seeds = print_papers(papers)
    # Both are written before either is replaced, so papers never sit beside another run's keys.
    drafts = {folder / f".{name}.part": folder / name for name in files}
    try:
        for draft, final in drafts.items():
            draft.write_bytes(files[final.name])
        for draft, final in drafts.items():
            draft.replace(final)
    finally:
        for draft in drafts:
            draft.unlink(missing_ok=True)
    which = f"1 paper, seed {seeds[0]}"
    if len(seeds) > 1:
        which = f"{len(seeds)} papers, seeds {seeds[0]} to {seeds[-1]}"
    display.say(f"{which}: {' and '.join(map(str, drafts.values()))}")


def _writable(folder: Path) -> Path:
    """Makes the folder and checks that it is writable, before any time goes on typesetting."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: --out takes a folder, and this is a file")
    folder.mkdir(parents=True, exist_ok=True)
    if not os.access(folder, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(folder))
    return folder


def _markable(papers: Iterable[list[Variant]]) -> Iterator[list[Variant]]:
    for paper in papers:
        if (paper[0].seed or 0) > MAX_SEED:
            raise InputError(f"seeds end at {MAX_SEED}; start from a smaller one")
        yield paper
