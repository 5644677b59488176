"""One row of a class list, as a person."""

import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from checks.errors import InputError, quoted
from marking.courses.class_lists.headings import PersonField
from marking.tabular.reading import DateCell, tidy

EMAIL = re.compile(r"[^\s@<>,;:\"()]+@(?:[\w-]+\.)+[^\W\d_][\w-]+")

_NAMED_EMAIL = re.compile(r"([^<>]*)<([^<>]*)>")
_NOTHING = {"", "-", "--", "–", "—", "?", "n/a", "#n/a", "(blank)"}
_NO_IDENTIFIER = {"na", "nan", "none", "null", "tbc", "tba", "tbd", "unknown"}
_IDENTIFIER = re.compile(r"\w[\w .@+'’/\\:-]*")
_ROUNDED = re.compile(r"\d(?:[.,]\d+E\+?|E\+)\d+", re.IGNORECASE)
_WHOLE_NUMBER = re.compile(r"(\d+|\d{1,3}(?:,\d{3})+)(?:[.,]0{1,2})?")
_PARTICLES = {"al", "bin", "binti", "da", "de", "del", "della", "den", "der", "di", "dos", "du"}
_PARTICLES |= {"el", "la", "le", "ten", "ter", "van", "von", "zu"}
_SUFFIX = re.compile(r"[JS]n?r\.?|II|III|IV")
#: What each field is called, and the longest value that an account can hold.
_LIMITS = {
    "id": ("student number", 100),
    "username": ("username", 150),
    "email": ("email address", 254),
    "first_name": ("first name", 150),
    "last_name": ("last name", 150),
}


@dataclass(frozen=True, slots=True)
class ListedPerson:
    #: As a spreadsheet numbers it.
    row: int
    #: The student number.
    id: str | None
    username: str | None
    email: str | None
    first_name: str | None
    last_name: str | None
    name: str | None

    @property
    def details(self) -> tuple[str | None, ...]:
        return self.id, self.username, self.email, self.first_name, self.last_name, self.name

    def __str__(self) -> str:
        return self.name or self.email or self.username or self.id or ""


def read_person(row: int, cells: Mapping[PersonField, str]) -> ListedPerson:
    """Reads a row as a person, without checking it."""
    text = {field: _clean(cells.get(field, "")) for field in PersonField}
    named, email = _split_address(text[PersonField.EMAIL])
    first, last, name = _names(
        text[PersonField.FIRST_NAME], text[PersonField.LAST_NAME], text[PersonField.NAME], named
    )
    number, username = _identifier(text[PersonField.ID]), _identifier(text[PersonField.USERNAME])
    return ListedPerson(
        row, *(part or None for part in (number, username, email, first, last, name))
    )


def check_person(person: ListedPerson, cells: Mapping[PersonField, str]) -> None:
    """Raises the reason why the row cannot be enrolled, if there is one."""
    row = f"row {person.row}"
    if not (person.id or person.username or person.email):
        who = f" ({quoted(person.name)})" if person.name else ""
        raise InputError(f"{row}{who} has no student number, username or email address")
    for field, (called, limit) in _LIMITS.items():
        if len(getattr(person, field) or "") > limit:
            raise InputError(f"{row}: the {called} is longer than {limit} characters")
    for field, value in ((PersonField.ID, person.id), (PersonField.USERNAME, person.username)):
        changed = isinstance(cells.get(field), DateCell) or _ROUNDED.fullmatch(value or "")
        if value and changed:
            raise InputError(
                f"{row}: the spreadsheet has made the {_LIMITS[field][0]} {quoted(value)}; "
                "format the column as text and enter it again"
            )
        if value and not _IDENTIFIER.fullmatch(value):
            raise InputError(f"{row}: {quoted(value)} is not a {_LIMITS[field][0]}")
    if person.email and not EMAIL.fullmatch(person.email):
        raise InputError(f"{row}: {quoted(person.email)} is not an email address")


def _clean(cell: str) -> str:
    text = tidy(cell)
    if not text.isascii():
        # UTF-8 that Excel opened as Windows-1252 and saved again: `ZoÃ«`.
        if re.search("[ÃÄÅ]", text):
            with suppress(UnicodeError):
                text = text.encode("cp1252").decode()
        text = unicodedata.normalize("NFC", text)
    text = " ".join(re.sub(r"[\0-\x1f\x7f-\x9f]", " ", text).split())
    return "" if text.casefold() in _NOTHING else text


def _identifier(text: str) -> str:
    """Strips the `#`, `'` or `="…"` that keeps an id as text, or a spreadsheet's added `.0`."""
    if kept := re.fullmatch(r'="(.*)"', text):
        text = kept[1]
    text = text.lstrip("#'").strip()
    if whole := _WHOLE_NUMBER.fullmatch(text):
        return whole[1].replace(",", "")
    return "" if text.casefold() in _NO_IDENTIFIER else text


def _split_address(text: str) -> tuple[str, str]:
    """The name and the address in `Zoë Example <zoe@example.edu>`."""
    text = text.strip(",; ")
    named = _NAMED_EMAIL.fullmatch(text)
    name, address = (named[1].strip("\"' "), named[2].strip()) if named else ("", text)
    address = re.sub("(?i)^mailto:", "", address)
    return name, "" if address.casefold() in _NO_IDENTIFIER else address


def _names(first: str, last: str, name: str, beside_address: str) -> tuple[str, str, str]:
    if name and bool(first) != bool(last):
        words = name.replace(",", " ").split()
        if set((first or last).split()) < set(words):
            first = last = ""
        else:  # Beside `Vorname`, `Name` is the surname; beside `Apellidos`, `Nombre` is not.
            first, last = first or name, last or name
    if not (first or last):
        first, last = _split_name(name or beside_address)
    return first, last, f"{first} {last}".strip()


def _split_name(name: str) -> tuple[str, str]:
    """Splits a name into first and last. Without a comma it guesses, which affects only sorting."""
    last, comma, first = (part.strip() for part in name.partition(","))
    if comma and not _SUFFIX.fullmatch(first):
        return first, last
    words = name.split()
    at = len(words) - 1
    while at > 1 and (words[at - 1].casefold() in _PARTICLES or _SUFFIX.fullmatch(words[at])):
        at -= 1
    return " ".join(words[:at]), " ".join(words[at:])
