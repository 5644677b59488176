"""Reads a gradebook download: which LMS made it, who is in it, and which columns take marks."""

import re
from enum import StrEnum
from typing import NamedTuple

from checks.errors import InputError, quoted
from marking.courses.class_lists.columns import read_layout
from marking.courses.class_lists.headings import IDENTIFIERS, NAMES, PersonField, is_canvas, plain
from marking.courses.class_lists.reading import is_lms_filler
from marking.courses.class_lists.rows import ListedPerson, read_person
from marking.tabular.reading import tidy


class Lms(StrEnum):
    MOODLE = "Moodle"
    CANVAS = "Canvas"
    BLACKBOARD = "Blackboard"
    BRIGHTSPACE = "Brightspace"


#: Canvas mistakes a column with any of these in its title for its own total, and drops it.
CANVAS_TOTALS = re.compile("Final Score|Final Grade|Current Score", re.IGNORECASE)

_DECIMAL_COMMA = re.compile(r"[\d.]{1,12},\d\d?")
_CANVAS_COLUMN = re.compile(r"(.*) \(\d+\)")
_BLACKBOARD_COLUMN = re.compile(r"(.*?)(?: \[([^\[\]]*)\])? ?\| ?\d+")
_BLACKBOARD_OTHER = re.compile(r"up to|Percentage|Letter|Text|Complete", re.IGNORECASE)
_BRIGHTSPACE_COLUMN = re.compile(
    r"(.*) Points Grade(?: <Numeric\b(?: Max ?Points: ?([\d.,]+))?[^<>]*>)?", re.IGNORECASE
)
_MOODLE_COLUMN = re.compile(r"(?:[^:]*: )?(.*?)(?: \([^()]*\))?")
_MOODLE_OTHER = re.compile(
    r"\((?:Percentage|Letter|Feedback|Prozent\w*|Note|Pourcentage|Lettre|Porcentaje|Letra)\)$"
    r"|(?:total|gesamt) \(\w+\)$|^Total d[eu]l? |^(?:Last download|Zuletzt|Dernier|Última desc)"
    r"|^(?:Groups?|Gruppen?|Institution|Department|Abteilung|Suspended|Status|City/town|Country)$",
    re.IGNORECASE,
)


class MarkColumn(NamedTuple):
    #: The column's index, or None for a column that the import will add.
    at: int | None
    heading: str
    title: str
    #: None where the file does not say.
    out_of: float | None


class GradebookRow(NamedTuple):
    listed: ListedPerson
    cells: list[str]


class Gradebook(NamedTuple):
    lms: Lms
    header: list[str]
    fields: dict[PersonField, int]
    #: The columns that identify a row's student, in the order that the import wants.
    identity: list[int]
    columns: list[MarkColumn]
    people: list[GradebookRow]
    #: Canvas and Blackboard expect the separators that they use in this lecturer's downloads.
    delimiter: str
    decimal: str
    notes: list[str]


def read_gradebook(content: bytes, name: str) -> Gradebook:
    try:
        return _read(content)
    except InputError as error:
        raise InputError(f"{quoted(name, 200)}: {error}") from None


def _read(content: bytes) -> Gradebook:
    layout = read_layout(content)
    table, headings = layout.table, layout.table.headings
    if layout.bare_from:
        raise InputError("it has no headings; upload the file as your LMS gave it to you")
    lms = _recognise(headings)
    people: list[GradebookRow] = []
    points: list[str] = []
    for number, cells in layout.rows():
        if fault := table.width_fault(number, cells):
            raise InputError(fault)
        cells = [*map(tidy, cells), *[""] * len(headings)][: len(headings)]
        person = read_person(number, layout.fields(cells))
        if lms is Lms.CANVAS and "pointspossible" in map(plain, cells[:20]):
            points = cells
        elif re.search(r"[^\W_]", str(person)) and not is_lms_filler(person, headings):
            people.append(GradebookRow(person, cells))
    if not people:
        raise InputError("it lists no students")

    identity = _identity(lms, headings, layout.columns)
    found = (
        _column(lms, at, heading, points[at] if points else "")
        for at, heading in enumerate(headings)
        if heading and at not in (*identity, *layout.columns.values()) and len(heading) < 1000
    )
    columns = [column for column in found if column]
    rows = [person.cells for person in people] + ([points] if points else [])
    numbers = (row[column.at] for row in rows for column in columns if column.at is not None)
    commas = lms in (Lms.CANVAS, Lms.BLACKBOARD) and any(map(_DECIMAL_COMMA.fullmatch, numbers))
    delimiter = ";" if lms is Lms.CANVAS and table.delimiter == ";" else ","
    return Gradebook(
        *(lms, headings, layout.columns, identity, columns, people),
        *(delimiter, "," if commas else ".", table.notes),
    )


def _recognise(headings: list[str]) -> Lms:
    """Tell the LMS from the headings. Moodle's vary by language and site, so it is the default."""
    found = set(map(plain, headings))
    if found & {"orgdefinedid", "endoflineindicator"}:
        return Lms.BRIGHTSPACE
    if is_canvas(headings) or found & {"sisuserid", "sisloginid"}:
        return Lms.CANVAS
    has_ids = any(re.search(r"\| ?\d+$", heading) for heading in headings)
    return Lms.BLACKBOARD if has_ids or {"username", "availability"} <= found else Lms.MOODLE


def _identity(lms: Lms, headings: list[str], fields: dict[PersonField, int]) -> list[int]:
    if lms is Lms.CANVAS:
        order = ["lastname", "firstname", "student", "id", "sisuserid", "sisloginid"]
        order += ["integrationid", "rootaccount", "section"]
        at = {plain(text): at for at, text in enumerate(headings) if not text.endswith(")")}
        _require("id" in at and "section" in at, lms, "`ID` and `Section` columns")
        return [at[name] for name in order if name in at]
    if lms is Lms.BRIGHTSPACE:
        found = [
            fields[field] for field in (PersonField.ID, PersonField.USERNAME) if field in fields
        ]
        _require(bool(found), lms, "`OrgDefinedId` or `Username` column")
        return found
    _require(lms is Lms.MOODLE or PersonField.USERNAME in fields, lms, "`Username` column")
    first = (
        (PersonField.LAST_NAME, PersonField.FIRST_NAME, PersonField.USERNAME)
        if lms is Lms.BLACKBOARD
        else ()
    )
    wanted = dict.fromkeys((*first, *NAMES, *IDENTIFIERS))
    return [fields[field] for field in wanted if field in fields]


def _require(has_it: bool, lms: Lms, what: str) -> None:
    if not has_it:
        raise InputError(f"{lms} needs its {what} to import marks; download the file again")


def _column(lms: Lms, at: int, heading: str, points: str) -> MarkColumn | None:
    """Read a heading as a column of marks. None if it is calculated, or does not hold points."""
    if lms is Lms.CANVAS:
        match = _CANVAS_COLUMN.fullmatch(heading)
        if match and not CANVAS_TOTALS.search(heading) and "read only" not in points:
            return MarkColumn(at, heading, match[1], _points(points))
    elif lms is Lms.BLACKBOARD:
        match = _BLACKBOARD_COLUMN.fullmatch(heading)
        if match and not _BLACKBOARD_OTHER.search(match[2] or ""):
            return MarkColumn(at, heading, match[1], _points(match[2] or ""))
    elif lms is Lms.BRIGHTSPACE:
        if match := _BRIGHTSPACE_COLUMN.fullmatch(heading):
            return MarkColumn(at, heading, match[1], _points(match[2] or ""))
    elif (match := _MOODLE_COLUMN.fullmatch(heading)) and not _MOODLE_OTHER.search(heading):
        return MarkColumn(at, heading, match[1], None)
    return None


def _points(text: str) -> float | None:
    """The number in `25.00`, `25,5`, `1,000.00` or `Total Pts: 25 Score`, unless it is zero."""
    match = re.search(r"[0-9][0-9.,\s]{0,20}", text)
    digits = "".join(match[0].split()).rstrip(".,") if match else "0"
    if re.fullmatch(r"\d+(?:,\d{3})+(?:\.\d+)?", digits):
        digits = digits.replace(",", "")
    elif "," in digits:
        digits = digits.replace(".", "").replace(",", ".")
    return (float(digits) or None) if digits.count(".") < 2 else None
