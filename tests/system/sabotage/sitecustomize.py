"""On PYTHONPATH, this makes the marker misbehave on a script whose open part tells it to."""

import os
import signal
import time
from importlib.machinery import SourceFileLoader
from pathlib import Path


def misbehave(order, _space, argument):
    if order == "raise":
        raise ZeroDivisionError("sabotage")
    if order == "die":
        os.kill(os.getpid(), signal.SIGKILL)
    if order == "eat":
        # Never written to, so it costs the machine nothing. Without a cap it ends, and is marked.
        _ = [bytes(2**28) for _ in range(16)]
    if order == "hang":
        while time.process_time() < 120:
            pass
    if order == "dawdle":
        # As on an overloaded machine: longer by the clock than the first try allows.
        time.sleep(2.5)
    if order == "pause" and not Path(argument).exists():
        # Only the first time, and the file says which process is in the middle of it.
        Path(argument).write_text(str(os.getpid()))
        time.sleep(120)


def spoil_marker(module):
    sound = module.Marker.mark

    def mark(self, answers, *rest):
        misbehave(*answers.get("holes", "").partition(" "))
        return sound(self, answers, *rest)

    module.Marker.mark = mark


def shorten_tries(module):
    assert len(module.SECONDS_A_TRY) == 3
    module.SECONDS_A_TRY = (2, 2, 4)


CHANGES = {"marking.marker.marker": spoil_marker, "marking.assignments.tasks": shorten_tries}


def run_and_change(loader, module, run=SourceFileLoader.exec_module):
    run(loader, module)
    if change := CHANGES.get(module.__name__):
        change(module)


# Not a finder, since that of checks/old_paths.py would go before it.
SourceFileLoader.exec_module = run_and_change
