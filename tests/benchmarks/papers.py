"""How long a class's papers and mark schemes take to print."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from pypdf import PdfReader

from tests.benchmarks.speed import PROBLEM


def seconds_for_papers(count=300):
    """By the clock, for the whole of `stepmark papers`: it uses more than one core."""
    stepmark = Path(sys.executable).with_name("stepmark")
    with tempfile.TemporaryDirectory() as folder:
        command = [stepmark, "papers", PROBLEM, "--count", str(count), "--out", folder]
        start = time.monotonic()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        seconds = time.monotonic() - start
        for name in ("papers.pdf", "solutions.pdf"):
            assert len(PdfReader(Path(folder, name)).pages) >= 2 * count
    return seconds
