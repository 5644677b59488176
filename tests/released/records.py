"""The records of a release's interface, and the one rule for comparing them with today's.

A record is `{group: {name: [fact, ...]}}`. Today's may have more groups, names and facts, but
not fewer. Three kinds of fact may change in the caller's favour: a signature, a limit such as
`maxLength=200`, and `required`, which may be dropped but never gained. A fact that
starts with a dot is an attribute.
"""

import ast
import json
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RELEASES = sorted(ROOT.glob("tests/data/releases/*-interface"))
REQUIRED = "required"
_LIMIT = re.compile(r"((max|min|exclusiveMax|exclusiveMin)\w+)=([-+.e\d]+)")


def read(release, part):
    return json.loads((release / f"{part}.json").read_text("utf-8"))


def write(release, part, record):
    """Writes JSON with one name on each line."""

    def text(value):
        return json.dumps(value, ensure_ascii=False)

    groups = [
        f"{text(group)}: {{" + ",".join(f"\n {text(n)}: {text(f)}" for n, f in names.items()) + "}"
        for group, names in record.items()
    ]
    (release / f"{part}.json").write_text("{\n" + ",\n".join(groups) + "\n}\n", "utf-8")


def breaks(released, today):
    """Lists each way in which today breaks the release, as (group, name, what happened)."""
    found = []
    for group, names in released.items():
        if group not in today:
            found.append((group, "", "is gone"))
            continue
        now = today[group]
        for name, facts in names.items():
            if name in now:
                found += [(group, *change) for change in _changes(name, facts, now[name])]
            elif _parent(name) in now or _parent(name) not in names:  # Else said of the parent.
                found.append((group, name, "is gone"))
        for name, facts in now.items():
            # A required field of a new, optional object asks nothing of an old program.
            is_reached = _parent(name) in names or _parent(name) not in now
            if REQUIRED in facts and REQUIRED not in names.get(name, ()) and is_reached:
                found.append((group, name, "is newly required"))
    return found


def listed(found):
    return "".join(f"\n  {group}: {name} {change}" for group, name, change in found)


def _parent(name):
    return name.rpartition(".")[0]


def _changes(name, released, today):
    for fact in released:
        if fact.startswith(".") and fact not in today:
            member = fact.partition("=")[0]
            yield name + member, "is gone" if member == fact else f"is no longer `{fact}`"
        elif change := _change(fact, today):
            yield name, change


def _change(fact, facts):
    if fact in facts or fact == REQUIRED:
        return None
    if fact.startswith("("):
        now = next((each for each in facts if each.startswith("(")), None)
        why = _refusal(fact, now) if now else "can no longer be called"
        return why and f"{why}: it was {fact}, and is {now or facts}"
    if limit := _LIMIT.fullmatch(fact):
        sign = 1 if "max" in limit[2].lower() else -1
        limits = [m for m in map(_LIMIT.fullmatch, facts) if m and m[1] == limit[1]]
        if all(sign * float(m[3]) >= sign * float(limit[3]) for m in limits):
            return None
    return f"had `{fact}`, and now has {facts}"


def _refusal(released, today):
    """Says why a call that fitted the released signature may fail or differ now, if it may."""
    old, new = (ast.parse(f"def f{text}: pass").body[0].args for text in (released, today))
    old_places, new_places = ([a.arg for a in s.posonlyargs + s.args] for s in (old, new))
    keywords = {a.arg for a in new.args + new.kwonlyargs}
    # What each released argument is called now. Only a positional-only one may be renamed.
    names = {a.arg: a.arg for a in old.args + old.kwonlyargs}
    names |= dict(zip(old_places[: len(old.posonlyargs)], new_places, strict=False))
    for name in (a.arg for a in old.args + old.kwonlyargs):
        if name not in keywords and not new.kwarg:
            return f"no longer takes `{name}`"
    for place, name in enumerate(old_places):
        taken_as = new_places[place] if place < len(new_places) else new.vararg and name
        if taken_as != names.get(name, name):
            return f"no longer takes `{name}` in place {place + 1}"
    if old.vararg and (not new.vararg or len(new_places) > len(old_places)):
        return f"no longer takes `*{old.vararg.arg}`"
    if old.kwarg and not new.kwarg:
        return f"no longer takes `**{old.kwarg.arg}`"
    were = {names.get(name, name): default for name, default in _defaults(old).items()}
    for name, default in _defaults(new).items():
        if default is None and were.get(name, "absent") is not None:
            return f"now requires `{name}`"
        if were.get(name) not in (None, "...", default):
            return f"has another default for `{name}`"
    return None


def _defaults(arguments):
    """Each argument's default as text, or None if it has none."""
    places = arguments.posonlyargs + arguments.args
    values = [None] * (len(places) - len(arguments.defaults)) + arguments.defaults
    pairs = zip(places + arguments.kwonlyargs, values + arguments.kw_defaults, strict=True)
    return {argument.arg: value and ast.unparse(value) for argument, value in pairs}
