"""The built-in problems, one file each, and the finding of a problem by its name or its path."""

import codecs
from pathlib import Path

from checks.documents import MAX_CHARACTERS
from checks.errors import InputError, listed, quoted, suggestion
from problems.files import load_problem
from problems.problem import Problem

_FOLDER = Path(__file__).parent


def library_names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.yaml"))


def library_text(name: str) -> str:
    names = library_names()
    if name not in names:
        hint = suggestion(name, names) or f"; the library has {listed(names)}"
        raise InputError(f"there is no problem or problem file {quoted(name, 200)}{hint}")
    return (_FOLDER / f"{name}.yaml").read_text(encoding="utf-8")


def find_problem(name_or_path: str) -> Problem:
    """Load a problem by its library name or its path, for the command line.

    It reads any path, so never give it text from a web request.
    """
    if name_or_path not in library_names():
        path = Path(name_or_path)
        try:
            with path.open("rb") as file:
                content = file.read(4 * MAX_CHARACTERS + 8)
        except FileNotFoundError:
            pass
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"cannot read {quoted(name_or_path, 200)}: {cause}") from None
        else:
            return load_problem(decoded(content), path.stem, name_or_path)
    return load_problem(library_text(name_or_path), name_or_path)


def decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")
