"""docker/compose.yaml, read as Compose reads it."""

import re

from ruamel.yaml import YAML

from tests.support.paths import ROOT

DOCKER = ROOT / "docker"
VARIABLE = re.compile(r"\$\$|\$\{(\w+):([-?])([^}]*)\}")


def read_compose(variables):
    """The file's contents, with `${NAME:-default}`, `${NAME:?complaint}` and `$$` filled in."""

    def value(found):
        name, kind, otherwise = found.groups()
        if name is None:
            return "$"
        if kind == "?" and not variables.get(name):
            raise KeyError(name)
        return variables.get(name) or otherwise

    written = YAML(typ="safe").load(DOCKER / "compose.yaml")
    return with_text(written, lambda text: VARIABLE.sub(value, text))


def with_text(node, change):
    if isinstance(node, dict):
        return {key: with_text(value, change) for key, value in node.items()}
    if isinstance(node, list):
        return [with_text(value, change) for value in node]
    return change(node) if isinstance(node, str) else node
