"""The rule that tells an addition from a break."""

import pytest

from tests.released.records import breaks


def said(then, now):
    return [f"{name} {change}" for _, name, change in breaks({"group": then}, {"group": now})]


@pytest.mark.parametrize(
    ("then", "now"),
    [
        ("(a)", "(a, b=1, *, c=2)"),
        ("(a, b)", "(a, b=1)"),
        ("(a, /)", "(renamed)"),
        ("(*, a, b)", "(b, a)"),
        ("(a, b=...)", "(a, b=None)"),
        ("(a, b=1)", "(*args, **kwargs)"),
        ("(*args)", "(*args, flag=False)"),
        ("maxLength=10", "maxLength=20"),
        ("minimum=1", "minimum=0"),
        ("maximum=1", "integer"),
        ("required", "default=1"),
    ],
)
def test_a_change_in_the_callers_favour_passes(then, now):
    assert said({"f": [then]}, {"f": [now], "new": ["(a)"]}) == []


@pytest.mark.parametrize(
    ("then", "now", "message"),
    [
        ("(a, b)", "(a)", "f no longer takes `b`"),
        ("(a)", "(renamed)", "f no longer takes `a`"),
        ("(a)", "(a, /)", "f no longer takes `a`"),
        ("(a, /)", "()", "f no longer takes `a` in place 1"),
        ("(a, b)", "(b, a)", "f no longer takes `a` in place 1"),
        ("(a, b)", "(a, *, b)", "f no longer takes `b` in place 2"),
        ("(a)", "(a, b)", "f now requires `b`"),
        ("(a=1)", "(a)", "f now requires `a`"),
        ("(a=1)", "(a=2)", "f has another default for `a`"),
        ("(*ids)", "(first=0, *ids)", "f no longer takes `*ids`"),
        ("(**more)", "()", "f no longer takes `**more`"),
        ("(a)", "text", "f can no longer be called"),
        ("maxLength=20", "maxLength=10", "f had `maxLength=20`"),
        ("exclusiveMinimum=0", "exclusiveMinimum=1", "f had `exclusiveMinimum=0`"),
        ("value blank", "value empty", "f had `value blank`"),
        (".score", ".mark", "f.score is gone"),
        (".BLANK='blank'", ".BLANK='empty'", "f.BLANK is no longer `.BLANK='blank'`"),
    ],
)
def test_a_break_is_named(then, now, message):
    [found] = said({"f": [then]}, {"f": [now]})
    assert found.startswith(message)


def test_what_is_gone_is_named_once():
    then = {"Class": [], "Class.method": [], "app.tasks.sweep": []}
    assert said(then, {}) == ["Class is gone", "app.tasks.sweep is gone"]
    assert breaks({"module": then}, {}) == [("module", "", "is gone")]


def test_no_input_becomes_required_unless_it_is_inside_a_new_optional_one():
    then = {"body": [], "body.old": []}
    now = {"body.old": ["required"], "body.new": ["required"], "--flag": ["required"]}
    now |= {"body": [], "body.extra": [], "body.extra.id": ["required"]}
    assert said(then, now) == [
        f"{name} is newly required" for name in ("body.old", "body.new", "--flag")
    ]
