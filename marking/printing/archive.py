"""Streams a finished print job as a zip file."""

import io
from collections.abc import Iterator
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from marking.printing.models import PrintJob


class _Outlet(io.RawIOBase):
    """Collects what `ZipFile` writes. It cannot seek, so nothing already sent is rewritten."""

    def __init__(self) -> None:
        self._written: list[bytes] = []

    def write(self, data: Any) -> int:
        self._written.append(bytes(data))
        return len(data)

    def drained(self) -> list[bytes]:
        written, self._written = self._written, []
        return written


def zipped(job: PrintJob) -> Iterator[bytes]:
    """Yields the zip's bytes, with one volume in memory at a time and nothing on disk."""
    volumes, outlet = list(job.bundles.values_list("pk", flat=True)), _Outlet()
    with ZipFile(outlet, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for number, pk in enumerate(volumes, start=1):
            volume, suffix = job.bundles.get(pk=pk), f"-{number:02}" * (len(volumes) > 1)
            archive.writestr(f"papers{suffix}.pdf", volume.papers)
            archive.writestr(f"solutions{suffix}.pdf", volume.solutions)
            yield from outlet.drained()
    yield from outlet.drained()
