"""Tables and the progress bar. Every cell is plain text, never markup."""

import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn
from rich.table import Table
from rich.text import Text

from marking.cli.messages import printable

T = TypeVar("T")

_SECONDS_BEFORE_A_BAR = 0.5
_WIDTH_IN_A_FILE = 140


class Display(Console):
    def __init__(self, as_json: bool = False) -> None:
        super().__init__(width=None if sys.stdout.isatty() else _WIDTH_IN_A_FILE)
        self._as_json = as_json

    def on_broken_pipe(self) -> None:
        raise BrokenPipeError

    def say(self, words: str, style: str = "") -> None:
        self.print(text(words, style), soft_wrap=True)

    def table(
        self,
        headings: Sequence[str],
        rows: Iterable[Sequence[str | Text]],
        numbers: Sequence[str] = (),
    ) -> None:
        """Prints a table. The columns named in `numbers` are aligned to the right."""
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for heading in headings:
            table.add_column(
                heading, justify="right" if heading in numbers else "left", overflow="fold"
            )
        for row in rows:
            table.add_row(*(text(cell) if isinstance(cell, str) else cell for cell in row))
        self.print(table)

    @contextmanager
    def progress(self, items: Iterable[T], total: int, doing: str) -> Iterator[Iterable[T]]:
        """Gives back the items, and shows a progress bar if they turn out to take a while."""
        # On a shared screen, only the console that prints can keep the bar below its output,
        # and JSON does not go through it.
        shared = sys.stdout.isatty()
        if not sys.stderr.isatty() or (shared and self._as_json):
            yield items
            return
        columns = (doing, BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
        console = self if shared else Console(stderr=True)
        bar = Progress(*columns, console=console, transient=True, redirect_stdout=False)
        try:
            yield _tracked(items, total, bar)
        finally:
            if bar.live.is_started:
                bar.stop()


def text(words: str, style: str = "") -> Text:
    return Text(printable(words, sys.stdout), style)


def _tracked(items: Iterable[T], total: int, bar: Progress) -> Iterator[T]:
    task = bar.add_task("", total=total)
    due = time.monotonic() + _SECONDS_BEFORE_A_BAR
    for done, item in enumerate(items):
        if time.monotonic() > due:
            bar.update(task, completed=done)
            bar.start()
            due = time.monotonic() + 0.1
        yield item
