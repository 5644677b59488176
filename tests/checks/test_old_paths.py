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
    old = next(old for old, new in MOVED.items() if new == "marking.tabular.reading")
    program = f"import sys, {old}; print({old}.__name__, 'django' in sys.modules)"
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True)
    assert printed.split() == ["marking.tabular.reading", "False"]


def test_an_old_path_runs_as_a_program():
    old = next(old for old, new in MOVED.items() if new == "marking.site.embedded.worker")
    run = subprocess.run([sys.executable, "-m", old], cwd=ROOT, capture_output=True, text=True)
    # With no name for the worker, it gets as far as reading its arguments.
    assert "main(sys.argv[1])" in run.stderr
