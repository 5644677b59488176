"""Describes the modules of the source, and the names without an underscore in them."""

import ast
import dis
import inspect
import os
from enum import Enum
from importlib import import_module
from itertools import pairwise
from typing import get_origin
from unittest.mock import patch

from celery import Task

from tests.released.records import ROOT

PACKAGES = ("checks", "problems", "marking")
#: What `production_settings` needs to be imported. Nothing connects to these.
PRODUCTION = {
    "STEPMARK_SECRET_KEY": "placeholder-0123456789" * 3,
    "STEPMARK_URL": "https://stepmark.example.org",
    "DATABASE_URL": "postgresql://placeholder@127.0.0.1/placeholder",
    "REDIS_URL": "redis://127.0.0.1/0",
}
#: Methods that are public in spite of their underscores.
_PROTOCOLS = {
    "_repr_html_",
    *(f"__{name}__" for name in ("call", "iter", "len", "getitem", "contains", "bool")),
    *(f"__{name}__" for name in ("enter", "exit", "add", "sub", "mul", "truediv", "pow")),
}
#: What Django adds to every model or form.
_DJANGOS = (
    *("DoesNotExist", "MultipleObjectsReturned", "Meta", "get_next_by_", "get_previous_by_"),
    *("base_fields", "declared_fields"),
)


def defined_names():
    """Lists the names that each module defines, or offers in `__all__`."""
    found = {}
    for path in sorted(path for name in PACKAGES for path in (ROOT / name).rglob("*.py")):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        names = _bound(ast.parse(path.read_text("utf-8")))
        found[module] = sorted({name for name in names if not name.startswith("_")})
    return found


def _bound(node):
    match node:
        case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
            yield node.name
        case ast.Assign(targets=[ast.Name(id="__all__")]):
            yield from ast.literal_eval(node.value)
        case ast.Name(ctx=ast.Store()):
            yield node.id
        case ast.alias() if node.asname == node.name:
            yield node.name
        case ast.If(test=ast.Name(id="TYPE_CHECKING") | ast.Compare(left=ast.Name(id="__name__"))):
            pass
        case ast.For() | ast.comprehension():
            pass
        case _:
            for child in ast.iter_child_nodes(node):
                yield from _bound(child)


def python_names(wanted=None):
    """Describes the wanted names of each module, or all that are defined today.

    A module or a name that cannot be found is left out.
    """
    record = {}
    for path, names in (wanted or defined_names()).items():
        if module := _imported(path):
            record[path] = {}
            for name in names:
                if hasattr(module, name):
                    record[path] |= _described(name, getattr(module, name))
    return record


def _imported(path):
    with patch.dict(os.environ, PRODUCTION if path.endswith(".production_settings") else {}):
        try:
            return import_module(path)
        except ModuleNotFoundError as error:
            if not f"{path}.".startswith(f"{error.name}."):
                raise
    return None


def _described(name, value):
    if isinstance(value, Task):
        return {name: [signature(value.run), "task"]}
    if not inspect.isclass(value):
        is_function = callable(value) and not get_origin(value)
        return {name: [signature(value)] if is_function else []}
    ours = [base for base in value.__mro__ if base.__module__.partition(".")[0] in PACKAGES]
    if not ours:
        return {name: []}
    facts = [] if issubclass(value, Enum) else [signature(value)]
    if issubclass(value, Exception):
        caught_as = {base.__name__ for base in value.__mro__[1:]} & {"InputError", "ValueError"}
        facts += [f"caught as {base}" for base in sorted(caught_as)]
    methods = {}
    for member in sorted({member for base in ours for member in _members(base)}):
        if member.startswith(("_", *_DJANGOS)) and member not in _PROTOCOLS:
            continue
        if issubclass(value, Enum) and member in value.__members__:
            facts.append(f".{member}={value[member].value!r}")
        elif _is_method(inspect.getattr_static(value, member, None)):
            methods[f"{name}.{member}"] = [signature(getattr(value, member))]
        else:
            facts.append(f".{member}")
    return {name: facts} | methods


def _members(cls):
    """Lists a class's own methods, properties and fields, and what its `__init__` sets."""
    yield from vars(cls)
    yield from inspect.get_annotations(cls)
    yield from vars(cls).get("declared_fields", ())
    if inspect.isfunction(init := vars(cls).get("__init__")):
        for before, step in pairwise(dis.get_instructions(init)):
            if step.opname == "STORE_ATTR" and "self" in str(before.argval):
                yield step.argval


def _is_method(member):
    return inspect.isfunction(member) or isinstance(member, classmethod | staticmethod)


def signature(function):
    """Writes a signature without its types. A default that is no plain value is `...`."""
    try:
        found = inspect.signature(function)
    except ValueError:
        return "(*args)"  # An exception with the built-in constructor.
    parameters = [
        each.replace(annotation=each.empty, default=_plain(each.default))
        for each in found.parameters.values()
    ]
    return str(inspect.Signature(parameters)).replace("=Ellipsis", "=...")


def _plain(default):
    is_plain = type(default) in (bool, int, str, type(None)) or default == ()
    is_plain = is_plain or (type(default) is float and abs(default) < float("inf"))
    return default if is_plain or default is inspect.Parameter.empty else ...
