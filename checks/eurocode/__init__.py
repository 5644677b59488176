"""Reusable clause blocks: one YAML file of tables, values and steps for each."""

from pathlib import Path

from checks.documents import Document
from checks.errors import InputError, listed, quoted, suggestion

_FOLDER = Path(__file__).parent


def block_names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.yaml"))


def block_document(name: str) -> Document:
    names = block_names()
    if name not in names:
        hint = suggestion(name, names) or f"; the blocks are {listed(names)}"
        raise InputError(f"unknown block {quoted(name)}{hint}")
    return Document((_FOLDER / f"{name}.yaml").read_text(encoding="utf-8"), f"block {name}")
