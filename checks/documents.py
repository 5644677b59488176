"""Reads a YAML file as text values with their line numbers, so that every error names a line."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError, WithJsonSchema
from pydantic_core import ErrorDetails
from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from checks.errors import InputError, quoted, suggestion

MAX_CHARACTERS = 1_000_000
#: The most characters outside attached images, which are far quicker to read than other YAML.
_MAX_WRITTEN = 200_000
_BASE64 = re.compile(r"[A-Za-z0-9+/]{60,}")
_MAX_NESTING = 12
_SYNONYMS = {"step": "by", "min": "from", "max": "to", "choices": "one_of", "options": "one_of"}

Path = tuple[str | int, ...]
#: Any single YAML value, kept as it was typed: `6.10` stays "6.10" and `no` stays "no".
Scalar = Annotated[str, WithJsonSchema({"type": ["string", "number", "boolean"]})]
Marks = Annotated[float, Field(ge=0, le=1000)]


class Spec(BaseModel):
    """The shape of one mapping in a file."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


S = TypeVar("S", bound=Spec)


class FileError(InputError):
    def __init__(self, place: "Place", cause: str) -> None:
        super().__init__(f"{place.origin}, line {place.line}: {cause}")
        self.place = place
        self.cause = cause


@dataclass(frozen=True, slots=True)
class Place:
    origin: str
    line: int

    @contextmanager
    def blamed(self, subject: str = "") -> Iterator[None]:
        """Report an InputError raised inside as a FileError at this place.

        A FileError has its place already, so it passes unchanged.
        """
        try:
            yield
        except FileError:
            raise
        except InputError as error:
            raise FileError(self, f"in `{subject}`, {error}" if subject else str(error)) from None


#: Finds the place of a key of the mapping that is being read.
Locator = Callable[..., Place]


class Document:
    def __init__(self, text: str, origin: str) -> None:
        self.origin = origin
        self._lines: dict[Path, int] = {(): 1}
        if len(text) > MAX_CHARACTERS:
            raise self._error(1, f"the file is longer than {MAX_CHARACTERS} characters")
        if len(text) > _MAX_WRITTEN and len(_BASE64.sub("", text)) > _MAX_WRITTEN:
            raise self._error(1, f"the file is longer than {_MAX_WRITTEN} characters, images apart")
        try:
            self.data = self._read(YAML(typ="base", pure=True).parse(text))
        except FileError:
            raise
        except MarkedYAMLError as error:
            mark = error.problem_mark or error.context_mark
            cause = " ".join(str(error.problem).split())
            raise self._error(mark.line + 1, f"not valid YAML: {cause}{_advice(cause)}") from None
        except (YAMLError, ValueError, OverflowError, AssertionError) as error:
            line = text.count("\n", 0, getattr(error, "position", 0)) + 1
            cause = "not valid YAML: it holds a control character or a bad escape"
            raise self._error(line, cause) from None

    def place(self, *path: str | int) -> Place:
        """Find the line of a path of keys, skipping any key that is not in the file."""
        found: Path = ()
        for part in path:
            if (*found, part) in self._lines:
                found = (*found, part)
        return Place(self.origin, self._lines[found])

    def parsed(self, spec: type[S]) -> S:
        try:
            return spec.model_validate(self.data)
        except ValidationError as errors:
            # A misspelt key is also a missing one, and the misspelling is the cause.
            error = min(errors.errors(), key=lambda e: e["type"] != "extra_forbidden")
            raise FileError(self.place(*error["loc"]), _described(error, spec)) from None

    def _read(self, stream: Iterator[Any]) -> Any:
        data = None
        for event in stream:
            if isinstance(event, events.NodeEvent):
                if data is not None:
                    raise self._error(event.start_mark.line + 1, "a file holds one document")
                data = self._node(event, stream, ())
        if not data:
            raise self._error(1, "the file is empty")
        return data

    def _node(self, event: Any, stream: Iterator[Any], path: Path) -> Any:
        line = event.start_mark.line + 1
        self._lines.setdefault(path, line)
        if isinstance(event, events.AliasEvent):
            raise self._error(line, "YAML aliases (`*name`) are not supported; write the value out")
        if event.tag:
            raise self._error(line, "YAML tags (`!name`) are not supported")
        if isinstance(event, events.ScalarEvent):
            if any(c == "\0" or "\ud800" <= c <= "\udfff" for c in event.value):
                raise self._error(line, "the text holds a character that cannot be stored")
            return str(event.value)
        if len(path) > _MAX_NESTING:
            raise self._error(line, "the file is nested too deeply")
        if isinstance(event, events.SequenceStartEvent):
            items: list[Any] = []
            while not isinstance(item := next(stream), events.SequenceEndEvent):
                items.append(self._node(item, stream, (*path, len(items))))
            return items
        mapping: dict[str, Any] = {}
        while not isinstance(key := next(stream), events.MappingEndEvent):
            line = key.start_mark.line + 1
            if not isinstance(key, events.ScalarEvent):
                raise self._error(line, "a key must be a plain word")
            if key.value in mapping:
                raise self._error(line, f"the key {quoted(key.value)} stands twice")
            self._lines[(*path, key.value)] = line
            mapping[key.value] = self._node(next(stream), stream, (*path, key.value))
        return mapping

    def _error(self, line: int, cause: str) -> FileError:
        return FileError(Place(self.origin, line), cause)


def _advice(cause: str) -> str:
    if "'\\t'" in cause:
        return "; indent with spaces, not tabs"
    if "mapping values" in cause or "expected" in cause:
        return "; check the indentation, and quote text that has `: ` or starts with `{`"
    return ""


def _described(error: ErrorDetails, spec: type[Spec]) -> str:
    # Tags of unions and pydantic's own markers are bracketed, and mean nothing to an author.
    keys = [p for p in error["loc"] if isinstance(p, str) and not p.startswith(("<", "["))]
    key = quoted(keys[-1]) if keys else "the file"
    match error["type"]:
        case "extra_forbidden":
            if error["input"] == "":
                return f"unknown key {key}; inside `{{…}}`, quote any text that has a comma"
            schema = spec.model_json_schema()
            shapes = [schema, *schema.get("$defs", {}).values()]
            known = {name for shape in shapes for name in shape.get("properties", ())}
            if keys[-1] in _SYNONYMS and "givens" in keys:
                return f"unknown key {key}; did you mean `{_SYNONYMS[keys[-1]]}`?"
            if keys[-1] in known:
                return f"the key {key} does not belong here"
            return f"unknown key {key}{suggestion(keys[-1], sorted(known))}"
        case "missing":
            return f"{key} is missing"
        case "string_too_short":
            return f"{key} cannot be empty"
        case "too_long":
            return f"{key} may have at most {error['ctx']['max_length']} entries"
        case "value_error":
            return str(error["ctx"]["error"])
        case "model_type" | "dict_type":
            return f"{key} should hold `key: value` pairs"
        case "string_type":
            return f"{key} should be a single value; quote text that has `: ` or starts with `{{`"
    return f"{key}: {error['msg'].replace('Input should', 'should').partition(', unable')[0]}"
