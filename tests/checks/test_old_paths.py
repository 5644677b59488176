"""The import hook. tests/released/ checks that the table misses nothing."""

import subprocess
import sys
from importlib import import_module
from pkgutil import resolve_name

import pytest

from checks.old_paths import MOVED
from tests.support.paths import ROOT


def test_every_old_path_gives_the_very_thing_at_the_new_one():
    assert [old for old, new in MOVED.items() if resolve_name(old) != resolve_name(new)] == []


def printed_by(program):
    return subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True).split()


def old_path_of(new):
    return next(old for old, path in MOVED.items() if path == new)


def test_a_moved_module_is_still_a_name_in_its_old_package():
    package, _, name = old_path_of("marking.cli.commands.solve").rpartition(".")
    program = f"from {package} import {name}; print({name}.__name__)"
    assert printed_by(program) == ["marking.cli.commands.solve"]
    old = old_path_of("problems.typeset.values")
    program = f"import problems; print({old}.__name__)"
    assert printed_by(program) == ["problems.typeset.values"]


def test_a_star_import_brings_the_old_names():
    module, _, name = old_path_of("marking.tabular.reading:Spreadsheet").partition(":")
    program = f"from {module} import *; print({name} is Spreadsheet)"
    assert printed_by(program) == ["True"]


def test_threads_may_import_an_old_path_at_once():
    program = f"""
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier
import marking
ready = Barrier(4)
def load(_):
    ready.wait()
    from {old_path_of("marking.tabular.writing")} import Cell
    return Cell
print(len(set(ThreadPoolExecutor(4).map(load, range(4)))))
"""
    assert printed_by(program) == ["1"]


def test_an_old_path_leaves_the_modules_own_name_alone():
    old = next(path for path in MOVED if ":" not in path)
    assert import_module(old).__spec__.name == MOVED[old]


def test_what_never_existed_is_still_an_error():
    module = next(path for path in MOVED if ":" in path).partition(":")[0]
    with pytest.raises(AttributeError, match="has no attribute 'nothing'"):
        _ = import_module(module).nothing
    with pytest.raises(ModuleNotFoundError):
        import_module("marking.nothing")


def test_an_old_path_works_as_a_programs_first_import_and_needs_no_django():
    old = old_path_of("marking.tabular.reading")
    program = f"import sys, {old}; print({old}.__name__, 'django' in sys.modules)"
    assert printed_by(program) == ["marking.tabular.reading", "False"]


def test_an_old_path_runs_as_a_program():
    old = old_path_of("marking.site.embedded.worker")
    run = subprocess.run([sys.executable, "-m", old], cwd=ROOT, capture_output=True, text=True)
    # With no name for the worker, it gets as far as reading its arguments.
    assert "main(sys.argv[1])" in run.stderr
