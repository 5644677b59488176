"""A kind of step has a module in each layer and a template, and is named nowhere else."""

import re

import pytest

import checks.kinds
import marking.demo.kinds
import marking.marker.kinds
import problems.kinds
from checks.nodes import Kind
from tests.support.paths import ROOT

HOMES = (
    "checks/kinds/",
    "problems/kinds/",
    "marking/marker/kinds/",
    "marking/demo/kinds.py",
    "templates/kinds/",
)
#: These hold what was released, and so cannot change.
RELEASED = ("checks/old_paths.py", "marking/assignments/migrations/0003_")
_NAME = "|".join(kind.name for kind in Kind)
_VALUE = "|".join(Kind)
NAMES_A_KIND = re.compile(
    rf"""
    \bKind\.({_NAME})\b | \bKind[(\[]["']
    | \.kind(\.name|\.value)?\)?\s*(==|!=|is|in|not\ in)\s*[(\[{{]?\s*["'](?i:{_VALUE})["']
    | ["'](?i:{_VALUE})["']\s*(==|!=)\s*[\w.]*\.kind\b
    | match\ [\w.]+\.kind:
    | \bkinds[./]({_VALUE})\b | \bkinds\ import\ .*\b({_VALUE})\b
    | \.(kind-({_VALUE})|({_VALUE})-answer)\b | data-kind | dataset\.kind
    """,
    re.VERBOSE,
)


def source_files():
    for folder in ("checks", "problems", "marking", "templates"):
        for path in (ROOT / folder).rglob("*"):
            if path.suffix in (".py", ".html", ".txt", ".typ", ".js", ".css"):
                yield path.relative_to(ROOT).as_posix()


def test_no_kind_is_named_outside_the_kinds_own_folders():
    files = [name for name in source_files() if not name.startswith(HOMES + RELEASED)]
    assert {"problems/papers/layout/papers.typ", "templates/assignments/question.html"} < {*files}
    naming = [
        f"{name}:{number}: {line.strip()}"
        for name in files
        for number, line in enumerate((ROOT / name).read_text("utf-8").splitlines(), start=1)
        if NAMES_A_KIND.search(line)
    ]
    assert naming == []


@pytest.mark.parametrize(
    "line",
    [
        "if step.kind is Kind.OPEN:",
        'Kind("verdict")',
        'if step.kind in ("number", "expression"):',
        'if "choice" == step.kind:',
        "match step.kind:",
        "from problems.kinds.number import NumberDisplay",
        "from checks.kinds import choice",
        '{% if row.step.kind.name != "OPEN" %}',
        '{% include "kinds/open.html" %}',
        '#let answer = if step.kind == "number" {',
        'step.dataset.kind === "open"',
        ".expression-answer input { width: 20rem; }",
    ],
)
def test_each_way_to_name_a_kind_is_noticed(line):
    assert NAMES_A_KIND.search(line)


@pytest.mark.parametrize("kind", Kind)
def test_a_kind_has_its_module_in_each_layer_and_its_template(kind):
    assert type(checks.kinds.KINDS[kind]).__module__ == f"checks.kinds.{kind}"
    assert type(problems.kinds.KINDS[kind]).__module__ == f"problems.kinds.{kind}"
    assert (ROOT / f"templates/kinds/{kind}.html").is_file()
    if kind.is_marked_by_hand:
        assert kind not in marking.marker.kinds.KINDS
    else:
        assert marking.marker.kinds.KINDS[kind].__module__ == f"marking.marker.kinds.{kind}"
        assert kind in marking.demo.kinds.WRITERS


def test_no_two_kinds_have_the_same_key_in_a_file():
    layer = checks.kinds.KINDS.values()
    keys = [key for rules in layer if rules.keys for key in rules.keys.model_fields]
    assert len(keys) == len(set(keys))
    assert len({rules.file_key for rules in layer}) == len(Kind)
