"""The table of old paths is for other people's programs. Ours use only the new paths."""

import ast
import re
import subprocess
import sys
from pkgutil import resolve_name

import pytest

from checks.old_paths import MOVED
from marking.marker.results import Policy
from problems.variants import make_variant
from tests.released.python_names import PACKAGES
from tests.released.records import RELEASES, ROOT, read
from tests.support.problems.problem_files import problem_of

OLD_MODULES = [old for old in MOVED if ":" not in old]
_TEXT = {".py", ".md", ".html", ".js", ".typ", ".toml", ".yaml", ".conf", ".env", ""}


def _old_spellings():
    """Each dotted spelling that works only through the table, and what to write instead."""
    spellings = {}
    for old, new in MOVED.items():
        module, _, name = old.partition(":")
        # A renamed name is old in its module's new place too.
        for place in {module, MOVED.get(module, module)} if name else {module}:
            spellings[f"{place}.{name}".rstrip(".")] = new
    return spellings


OLD = _old_spellings()
#: A task keeps its name when its module moves.
TASKS = {name for release in RELEASES for name in read(release, "tasks")["tasks"]}


def our_files():
    released = {module for release in RELEASES for module in read(release, "python_names")}
    folders = (*PACKAGES, "tests", "docs", "docker", "templates", ".ci")
    paths = [*ROOT.glob("[!.]*"), *(path for name in folders for path in (ROOT / name).rglob("*"))]
    for path in sorted(path for path in paths if path.suffix in _TEXT and path.is_file()):
        name = path.relative_to(ROOT).as_posix()
        is_frozen = name.startswith("tests/data/") or (
            "/migrations/" in name and name.removesuffix(".py").replace("/", ".") in released
        )
        # These two list old paths: the aliases, and the names that were dropped.
        if not is_frozen and name not in (
            "checks/old_paths.py",
            "tests/released/test_interface.py",
        ):
            yield name, path.read_text("utf-8")


def old_paths_in(text, is_python):
    """Finds the old paths that a text spells out or, if it is Python, reaches by an import."""
    spelt = re.findall(rf"(?<![\w.])(?:{'|'.join(PACKAGES)})(?:[.:/]\w+)+", text)
    used = {re.sub("[:/]", ".", each) for each in spelt if each not in TASKS}
    if is_python:
        used |= _imported(text)
    starts = {name.rsplit(".", cut)[0] for name in used for cut in range(name.count("."))}
    return sorted(starts & OLD.keys())


def _imported(text):
    """Lists what is imported, and the attributes that are read from it."""
    found = set()
    for statement in re.findall(r"^ *(from [\w.]+ import (?:\([^)]*\)|.*)|import .*)", text, re.M):
        try:
            [node] = ast.parse(statement).body[:1]
        except SyntaxError:  # Prose, in a docstring.
            continue
        for alias in node.names:
            path = f"{node.module}.{alias.name}" if isinstance(node, ast.ImportFrom) else alias.name
            if path.startswith(PACKAGES):
                found.add(path)
                if path in _OWNERS:
                    read_from = rf"(?<![\w.]){alias.asname or alias.name}(?:\.|, \")(\w+)"
                    found |= {f"{path}.{name}" for name in re.findall(read_from, text)}
    return found


_OWNERS = {old.rpartition(".")[0] for old in OLD}


def test_our_source_tests_and_manual_use_no_old_path():
    found = [
        f"\n  {name}: {old} is now {OLD[old]}"
        for name, text in our_files()
        for old in old_paths_in(text, name.endswith(".py"))
    ]
    if found:
        pytest.fail(f"Use the new paths:{''.join(found)}", pytrace=False)


def test_each_way_of_using_an_old_path_is_noticed():
    module = OLD_MODULES[0]
    package, _, last = module.rpartition(".")
    for use in (
        f"import {module}",
        f"def f():\n    from {package} import (\n        other,\n        {last} as short,\n    )",
        f'patch("{module}.name")',
        f"# See {module.replace('.', '/')}.py",
    ):
        assert old_paths_in(use, is_python=True) == [module]

    owner, name = next(old.split(":") for old in MOVED if old.partition(":")[0] not in MOVED)
    package, _, last = owner.rpartition(".")
    for use in (
        f"from {owner} import {name}",
        f"from {package} import {last}\n{last}.{name}()",
        f'from {package} import {last}\nmonkeypatch.setattr({last}, "{name}", None)',
    ):
        assert old_paths_in(use, is_python=True) == [f"{owner}.{name}"]


def test_an_old_path_gives_the_very_thing_at_its_new_path():
    assert [old for old, new in MOVED.items() if resolve_name(old) != resolve_name(new)] == []


@pytest.mark.parametrize("package", sorted({old.partition(".")[0] for old in OLD_MODULES}))
def test_an_old_path_is_found_by_a_programs_first_import(package):
    ours = [old for old in OLD_MODULES if old.startswith(f"{package}.")]
    old = min(ours, key=lambda module: module.count("."))
    program = f"from importlib.util import find_spec; assert find_spec({old!r})"
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)


def test_a_steps_scheme_is_built_and_used_as_it_was_released():
    build = resolve_name(next(old for old in MOVED if old.endswith(":StepScheme")))
    steps = [{"id": "P", "formula": "2*F", "unit": "kN"}, {"id": "f", "expression": "3*F"}]
    problem = problem_of(*steps, givens={"F": "5 kN"})
    solution = make_variant(problem).solution
    number, formula = (build(solution, step, Policy()) for step in problem.steps)
    assert (number.key, number.scale, number.tolerance.relative) == (10_000, 1000, 0.01)
    assert (number.low, number.high) == pytest.approx((9.9, 10.1))
    assert number.answer(number.read("10050 N", "point")).matches(number.key)
    assert number.feedback.correct == "P: correct."
    assert formula.formula_key.accepts(formula.read("F*3", "point"))
