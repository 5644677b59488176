"""The file: a zip of `manifest.json` and, for each table, a JSON array a line for each row."""

import hashlib
import json
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from pydantic import AwareDatetime, BaseModel, ValidationError

from checks.errors import InputError

#: The version of the file's own layout. That of the tables is given by the migrations.
FORMAT = 1
MANIFEST = "manifest.json"
_KIND = "stepmark-backup"
_LARGEST_MANIFEST = 10_000_000
_BROKEN = (BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError, OSError)


class BackupTable(BaseModel):
    columns: list[str]
    rows: int
    sha256: str
    #: The highest id ever given, which may be a deleted row's.
    last_id: int


class Manifest(BaseModel):
    kind: str = _KIND
    format: int = FORMAT
    release: str
    made_at: AwareDatetime
    migrations: list[tuple[str, str]]
    tables: dict[str, BackupTable]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())


def write_table(zipped: ZipFile, name: str, rows: Iterable[list[Any]]) -> tuple[int, str]:
    """Writes a table's rows, and returns their count and checksum."""
    count, checksum = 0, hashlib.sha256()
    with zipped.open(_member(name), "w", force_zip64=True) as member:
        for row in rows:
            line = json.dumps(row, separators=(",", ":")).encode() + b"\n"
            member.write(line)
            checksum.update(line)
            count += 1
    return count, checksum.hexdigest()


class Archive:
    def __init__(self, path: Path, zipped: ZipFile) -> None:
        self.path, self._zipped = path, zipped
        if MANIFEST not in zipped.namelist():
            raise _foreign(path)
        with self._reading(MANIFEST), zipped.open(MANIFEST) as member:
            found = json.loads(member.read(_LARGEST_MANIFEST))
        if not isinstance(found, dict) or found.get("kind") != _KIND:
            raise _foreign(path)
        if isinstance(found.get("format"), int) and found["format"] > FORMAT:
            raise self.too_new()
        try:
            self.manifest = Manifest.model_validate(found)
        except ValidationError:
            raise self.damaged(f"{MANIFEST} is incomplete") from None

    def verify(self) -> None:
        for name, table in self.manifest.tables.items():
            checksum = hashlib.sha256()
            with self._reading(name), self._zipped.open(_member(name)) as member:
                while block := member.read(1 << 20):
                    checksum.update(block)
            if checksum.hexdigest() != table.sha256:
                raise self.damaged(f"{name} does not match its checksum")

    def lines(self, name: str) -> Iterator[bytes]:
        with self._reading(name), self._zipped.open(_member(name)) as member:
            yield from member

    def damaged(self, cause: str) -> InputError:
        return InputError(f"{self.path} is damaged: {cause}")

    def too_new(self) -> InputError:
        return InputError(f"{self.path} was made by a newer release of Stepmark; upgrade first")

    @contextmanager
    def _reading(self, name: str) -> Iterator[None]:
        try:
            yield
        except _BROKEN:
            raise self.damaged(f"{name} cannot be read") from None


@contextmanager
def opened(path: Path) -> Iterator[Archive]:
    try:
        file = path.open("rb")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    with file:
        is_zip = file.read(2) == b"PK"
        try:
            zipped = ZipFile(file)
        except _BROKEN:
            cut = InputError(f"{path} is damaged or cut short")
            raise (cut if is_zip else _foreign(path)) from None
        with zipped:
            yield Archive(path, zipped)


def _member(table: str) -> str:
    return f"tables/{table}.jsonl"


def _foreign(path: Path) -> InputError:
    return InputError(f"{path} is not a Stepmark backup")
