"""Describes each part of today's interface, in the form that `records.py` compares."""

import argparse
import io
import json
import os
import re
import runpy
import subprocess
import sys
import tomllib
from collections import UserDict, defaultdict
from contextlib import chdir, redirect_stdout
from importlib.util import find_spec
from pathlib import Path
from pkgutil import resolve_name
from tempfile import TemporaryDirectory
from unittest.mock import patch

from django.apps import apps
from django.conf import settings
from django.test import Client, override_settings
from django.urls import URLResolver, get_resolver

from marking import scripting
from marking.cli.arguments import build_parser
from tests.released.python_names import PRODUCTION, python_names
from tests.released.records import REQUIRED, ROOT

SEEDS = (*range(21), 2026, 10**6 + 3, 2**31, 2**32 + 1, 10**15 + 37)


def routes():
    def walk(patterns, prefix, namespace):
        for each in patterns:
            if isinstance(each, URLResolver):
                inner = f"{namespace}{each.namespace}:" if each.namespace else namespace
                yield from walk(each.url_patterns, f"{prefix}{each.pattern}", inner)
            else:
                yield f"{prefix}{each.pattern}", [namespace + each.name] if each.name else []

    found = defaultdict(list)
    for pattern, names in walk(get_resolver().url_patterns, "/", ""):
        found[pattern] += names
    return {"routes": dict(sorted(found.items()))}


def api():
    """Flattens the OpenAPI description: each operation's parameters, statuses and fields."""
    description = Client().get("/api/v1/openapi.json").json()
    schemas, record = description["components"]["schemas"], {}
    for path, methods in description["paths"].items():
        for method, operation in methods.items():
            found = {"operation": [operation["operationId"]]}
            for each in operation.get("parameters", ()):
                name = f"{each['in']} {each['name']}"
                found |= _fields(name, each["schema"], schemas, True, each.get("required"))
            if body := operation.get("requestBody"):
                schema = body["content"]["application/json"]["schema"]
                found |= _fields("body", schema, schemas, True, body.get("required"))
            for status, reply in operation["responses"].items():
                schema = reply.get("content", {}).get("application/json", {}).get("schema", {})
                found |= _fields(status, schema, schemas, False, False)
            record[f"{method.upper()} {path}"] = found
    return record


def _fields(name, schema, schemas, is_input, is_required):
    """An input may gain types. A reply may not, since an old program would not expect them."""
    options = list(_options(schema, schemas))
    types = sorted({o.get("format", o.get("type", "any")) for o in options})
    facts = types if is_input else [" or ".join(types)]
    if is_required:
        facts.append(REQUIRED if is_input else "always")
    found = defaultdict(list, {name: facts})
    for option in options:
        values = [option["const"]] if "const" in option else option.get("enum", ())
        facts += [f"value {value}" for value in values]
        if is_input:
            held = (key for key in option if re.match("default|max|min|exclusive|pattern$", key))
            facts += [f"{key}={json.dumps(option[key])}" for key in sorted(held)]
        inner = option.get("properties", {}) | {
            part: option[key]
            for part, key in (("[]", "items"), ("*", "additionalProperties"))
            if isinstance(option.get(key), dict)
        }
        for part, child in inner.items():
            needed = part in option.get("required", ())
            for field, more in _fields(f"{name}.{part}", child, schemas, is_input, needed).items():
                found[field] += more
    return {field: list(dict.fromkeys(facts)) for field, facts in found.items()}


def _options(schema, schemas):
    rest = {key: value for key, value in schema.items() if key not in ("$ref", "anyOf", "oneOf")}
    if "$ref" in schema:
        yield from _options(schemas[schema["$ref"].rpartition("/")[2]] | rest, schemas)
    elif choices := schema.get("anyOf") or schema.get("oneOf"):
        for choice in choices:
            yield from _options(choice | rest, schemas)
    else:
        yield schema


def commands():
    parser = build_parser()
    [chooser] = [a for a in parser._actions if isinstance(a, argparse._SubParsersAction)]
    parsers = {"stepmark": parser} | {f"stepmark {n}": p for n, p in chooser.choices.items()}
    record = {}
    for command, each in parsers.items():
        record[command], place = {}, 0
        for action in (action for action in each._actions if action is not chooser):
            facts = [f"takes {1 if action.nargs is None else action.nargs}"]
            facts += [f"choice {choice}" for choice in action.choices or ()]
            if action.required:
                facts.append(REQUIRED)
            elif action.default is not argparse.SUPPRESS:
                facts.append(f"default={action.default!r}")
            if not action.option_strings:
                place += 1
                record[command][f"argument {place}"] = [action.metavar or action.dest, *facts]
            record[command] |= dict.fromkeys(action.option_strings, facts)
    return record


_FILES = {
    "tie.yaml": """
format: 1
title: Tie
statement: A bar of area {A} carries {F}.
givens:
  F: {from: 10 kN, to: 30 kN, by: 10 kN, default: 20 kN}
  A: 100 mm^2
  f_y: 500 N/mm^2
steps:
  - {id: stress, ask: Stress, formula: F/A, unit: N/mm^2}
  - {id: ratio, ask: Utilisation, formula: stress/f_y}
  - {id: safe, ask: "Is it safe?", verdict: ratio <= 1}
  - {id: why, ask: "Why?", rubric: [{text: It does not yield., marks: 1}]}
""",
    "faulty.yaml": "format: 1\n",
    "scripts.csv": "student,stress,ratio,safe\na,200,0.4,yes\nb,2000,4,\nc,what,,no\n",
    "class.csv": "Student number,Username,Email,Name\n1,a,a@example.org,A\n2,b,,\n",
}
_PRINTING_JSON = (
    "problems",
    "solve tie.yaml --set stress=150",
    "variants tie.yaml --count 2",
    "mark tie.yaml scripts.csv",
    "validate tie.yaml faulty.yaml",
    "roster class.csv",
)


def printed_json():
    """Runs each command that has `--json`, for its exit status and its keys with their types."""
    main = resolve_name(_entry_point())
    record = {}
    with TemporaryDirectory() as folder, chdir(folder):
        for name, text in _FILES.items():
            Path(name).write_text(text, "utf-8")
        for command in _PRINTING_JSON:
            with redirect_stdout(io.StringIO()) as printed:
                status = main([*command.split(), "--json"])
            types = defaultdict(set)
            for line in printed.getvalue().splitlines():
                for key, kind in _keys("line", json.loads(line)):
                    types[key].add(kind)
            keys = {key: sorted(kinds) for key, kinds in types.items()}
            record[f"stepmark {command} --json"] = {"exit status": [str(status)]} | keys
    return record


def _keys(name, value):
    yield name, "number" if type(value) in (int, float) else type(value).__name__
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _keys(f"{name}.{key}", inner)
    elif isinstance(value, list):
        for inner in value:
            yield from _keys(f"{name}.[]", inner)


def _entry_point():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return project["scripts"]["stepmark"]


def scripting_results():
    """Calls `marking.scripting`, for the attributes of what it returns."""
    problem = scripting.load("web-bearing")
    variant = scripting.draw(problem, seed=7)
    marks = scripting.mark(variant, {"m_1": scripting.keys(variant)["m_1"], "m_2": "0.895"})
    results = {
        "load()": problem,
        "draw()": variant,
        "mark()": marks,
        "mark().steps[]": marks.steps["m_2"],
        "question()": scripting.question(variant),
        "solution()": scripting.solution(variant),
    }
    attributes = {
        call: [f".{name}" for name in dir(result) if name[0] != "_" or name == "_repr_html_"]
        for call, result in results.items()
    }
    return {"marking.scripting": {"__all__": sorted(scripting.__all__)} | attributes}


_LIST_TASKS = """
import json
from celery.app.utils import find_app

app = find_app("marking.site")
app.loader.import_default_modules()

from tests.released.python_names import signature

print(json.dumps({
    name: [signature(task.run), "queue " + app.amqp.router.route({}, name)["queue"].name]
    for name, task in sorted(app.tasks.items())
    if not name.startswith("celery.")
}))
"""


def tasks():
    """Lists the tasks in a new process, which like a worker knows only those that it finds."""
    environment = os.environ | {"DJANGO_SETTINGS_MODULE": "tests.settings"}
    # Django's checks would import every view, and so find tasks by luck.
    environment["CELERY_SKIP_CHECKS"] = "1"
    command = [sys.executable, "-c", _LIST_TASKS]
    found = json.loads(subprocess.check_output(command, cwd=ROOT, env=environment))
    for entry in settings.CELERY_BEAT_SCHEDULE.values():
        found.get(entry["task"], []).append("scheduled")
    return {"tasks": found}


def stored_names():
    """Lists the names that a database or a session holds."""
    record = {f"app {app.label}": {} for app in apps.get_app_configs()}
    for model in apps.get_models(include_auto_created=True):
        record[f"app {model._meta.app_label}"][model._meta.model_name] = [model._meta.db_table]
    return record | {"sessions": {"backends": list(settings.AUTHENTICATION_BACKENDS)}}


def deployment():
    """Lists the dotted paths and the environment variables that an installation names."""
    files = [*sorted(ROOT.glob("docker/*")), ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    text = "\n".join(path.read_text("utf-8") for path in files)
    paths = set(re.findall(r"\bmarking(?:\.(?!md\b)[a-z_]+)+", text))
    compose = (ROOT / "docker/compose.yaml").read_text("utf-8")
    variables = _variables_read() | set(re.findall(r"\$\{(\w+)", compose))
    return {
        "dotted paths": {path: [] for path in sorted(paths) if _is_module(path)},
        "environment": {name: [] for name in sorted(variables) if f"`{name}`" in text},
    }


def _is_module(path):
    """An alias does not count, since `python -m` needs the file."""
    try:
        spec = find_spec(path)
    except ModuleNotFoundError:
        return False
    return bool(spec and spec.name == path and spec.has_location)


def _variables_read():
    read = set()

    class Watched(UserDict):
        def __contains__(self, name):
            read.add(name)
            return name in self.data

        def __getitem__(self, name):
            read.add(name)
            return self.data[name]

    optional = {
        "EMAIL_URL": "smtp://127.0.0.1",
        "EMAIL_FROM": "stepmark@example.org",
        "STEPMARK_DATA": str(settings.STEPMARK_DATA),
        "STEPMARK_SSO_ISSUER": "https://sso.example.org",
        "STEPMARK_SSO_CLIENT_ID": "placeholder",
        "STEPMARK_SSO_CLIENT_SECRET": "placeholder",
    }
    with patch("os.environ", Watched(PRODUCTION | optional)):
        for module in ("settings", "production_settings", "gunicorn_config"):
            runpy.run_path(str(ROOT / f"marking/site/{module}.py"))
    return read


def metrics():
    """Scrapes `/metrics`, which needs a database."""
    with override_settings(STEPMARK_METRICS_TOKEN="placeholder"):
        text = Client().get("/metrics", headers={"Authorization": "Bearer placeholder"}).text
    types = re.findall(r"^# TYPE (\w+)(?<!_created) (\w+)$", text, re.MULTILINE)
    return {"metrics": {name: [kind] for name, kind in sorted(types)}}


def library():
    """Lists each problem's steps and default givens, and the givens that each seed changes."""
    record = {}
    for name in scripting.library_names():
        problem = scripting.load(name)
        defaults = scripting.draw(problem).givens
        record[name] = {
            "steps": [" ".join(step.id for step in problem.steps)],
            "defaults": [f"{given}={value}" for given, value in defaults.items()],
        }
        for seed in SEEDS:
            givens = scripting.draw(problem, seed).givens.items()
            drawn = [f"{given}={value}" for given, value in givens if value != defaults[given]]
            record[name][f"seed {seed}"] = ["; ".join(drawn)]
    return record


PARTS = {
    describe.__name__: describe
    for describe in (
        *(routes, api, commands, printed_json, scripting_results, python_names),
        *(tasks, stored_names, deployment, metrics, library),
    )
}
