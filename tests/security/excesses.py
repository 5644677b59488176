"""Input past each limit, for a process whose memory is capped.

Each case prints its name and then its refusal. One that takes too much CPU time ends the process.
"""

import io
import json
import math
import resource
import struct
import tempfile
import time
import zlib
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from pypdf import PdfWriter

from checks.errors import InputError
from checks.formulas.parse import parse_formula
from checks.units import ONE
from marking.assignments.work.sketch_files import read_sketch
from marking.cli import main
from marking.courses.class_lists import read_class_list
from marking.marker.reading import Unreadable, read_expression, read_number
from problems.figures.kinds.image import image_text
from problems.files import load_problem

MEMORY, SECONDS_EACH = 2**30, 15
MB = 2**20


def problem(steps=({"id": "y", "ask": "Y", "formula": "x"},), **keys):
    """As JSON, which is YAML too."""
    givens = {"x": {"from": 1, "to": 9000, "by": 1}}
    return json.dumps({"format": 1, "title": "T", "givens": givens, "steps": list(steps)} | keys)


def chain(count, formula):
    """Values `v1` to `v<count>`, where `$` stands for the one before."""
    return {f"v{n + 1}": formula.replace("$", f"v{n}" if n else "x") for n in range(count)}


IMPOSSIBLE = problem(require=["x < 0"])
#: Each draw reads a table of 500 rows 60 times, and for keys that it has not yet seen.
SLOW_AND_IMPOSSIBLE = problem(
    tables={
        "f": {"title": "f", "by": ["x"], "rows": [[f"up to {10**9 + n}", 1] for n in range(500)]}
    },
    values=chain(60, "$ + f($)"),
    require=["v60 < 0"],
)


def load(text):
    load_problem(text, "file")


def command(name, text, *options):
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(said := io.StringIO()):
        (file := Path(folder, "file.yaml")).write_text(text)
        with redirect_stderr(said):
            if main([name, str(file), *options]):
                raise InputError(" ".join(said.getvalue().split()))


def workbook(rows=(), before=""):
    """A class list whose sheet has these pieces of XML after its header."""
    Workbook().save(empty := io.BytesIO())
    sheet = "xl/worksheets/sheet1.xml"
    with ZipFile(empty) as old, ZipFile(file := io.BytesIO(), "w", ZIP_DEFLATED) as new:
        for name in set(old.namelist()) - {sheet}:
            new.writestr(name, old.read(name))
        with new.open(sheet, "w") as part:
            space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
            part.write(f'{before}<worksheet xmlns="{space}"><sheetData>{row("email")}'.encode())
            for xml in rows:
                part.write(xml.encode())
            part.write(b"</sheetData></worksheet>")
    read_class_list(file.getvalue(), "list.xlsx")


def row(text):
    return f'<row><c t="inlineStr"><is><t>{text}</t></is></c></row>'


def png(side):
    """Only its header is true."""

    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = chunk(b"IHDR" + struct.pack(">IIBBBBB", side, side, 8, 6, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT" + zlib.compress(bytes(MB)))


def pdf(pages):
    writer = PdfWriter()
    for _ in range(pages):
        writer.add_blank_page(100, 100)
    writer.write(file := io.BytesIO())
    return file.getvalue()


def packed_pdf():
    """Its index unpacks to 1.2 GB."""
    packer = zlib.compressobj()
    block = packer.compress(bytes(MB)) + packer.flush(zlib.Z_FULL_FLUSH)
    packed = block + block[2:] * 1200
    keys = f"/Type/XRef/W[1 1 1]/Size 9/Root 2 0 R/Filter/FlateDecode/Length {len(packed)}"
    start = f"%PDF-1.5\n1 0 obj\n<<{keys}>>\nstream\n".encode()
    return start + packed + b"\nendstream\nendobj\nstartxref\n9\n%%EOF\n"


def class_list(text):
    read_class_list(text.encode(), "list.csv")


_WIDE = "max(" + ",".join(["$*x*x*x*x*x*x*x*x*x"] * 40) + ")"
_ENTITIES = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
_RANGE = {"from": 1, "to": 10_000, "by": 1}

#: What each refusal must say, and what provokes it.
CASES = {
    "long answer": ("200 characters", lambda: read_number("1" * MB, ONE, "point")),
    "long typed formula": ("200 characters", lambda: read_expression("x+" * MB, {}, "point")),
    "deep answer": ("too many brackets", lambda: read_number("(" * 11 + "1", ONE, "point")),
    "huge answer": ("too large", lambda: read_number("9^(9^(9^9))", ONE, "point")),
    "long formula": ("2000 characters", lambda: parse_formula("x+" * MB)),
    "deep formula": ("nested", lambda: parse_formula("-" * 1999 + "x")),
    "doubling formula": ("1000 terms", lambda: parse_formula("(1<" * 50 + "x" + "<2)" * 50)),
    "terms in all": ("30000 terms", lambda: load(problem(values=chain(200, _WIDE)))),
    "steps": ("at most 500 steps", lambda: load(problem(values=chain(501, "$")))),
    "givens": ("at most 200", lambda: load(problem(givens=dict.fromkeys(chain(201, ""), 1)))),
    "range": ("10000 values", lambda: load(problem(givens={"x": _RANGE | {"to": 10**12}}))),
    "ranges": (
        "100000 values",
        lambda: load(problem(givens=dict.fromkeys(chain(200, ""), _RANGE))),
    ),
    "sections": ("10000 sections", lambda: load(problem(givens={"x": {"section": ["UB"] * 999}}))),
    "long file": ("1000000 characters", lambda: load("#" * 10 * MB)),
    "long text": ("200000 characters", lambda: load("a: b\n" * 50_000)),
    "deep file": ("nested too deeply", lambda: load("a: " + "[" * 100_000)),
    "aliases": ("aliases", lambda: load("a: &a [x, x]\nb: &b [*a, *a]\nc: [*b, *b]")),
    "solve": ("none of 20000 draws", lambda: command("solve", IMPOSSIBLE, "--seed", "1")),
    "variants": ("none of 20000 draws", lambda: command("variants", IMPOSSIBLE, "--count", "9")),
    "validate": ("none of 20000 draws", lambda: command("validate", IMPOSSIBLE)),
    "slow draws": ("`v60 < 0`", lambda: command("solve", SLOW_AND_IMPOSSIBLE, "--seed", "1")),
    "rows": ("50,000 rows", lambda: class_list("email\n" + "a@example.org\n" * MB)),
    "columns": ("2,000 columns", lambda: class_list("email" + ",x" * 10 * MB)),
    "wide row": ("2,000 columns", lambda: class_list("email\na@example.org" + ",x" * 10 * MB)),
    "unpacked": ("100 MB", lambda: workbook([" " * MB] * 101)),
    "distant row": ("1,048,576 rows", lambda: workbook(['<row r="999999999999"/>'])),
    "distant cells": ("10,000,000 cells", lambda: workbook(['<row><c r="XFD1"/></row>'] * 99_999)),
    "endless row": ("2,000,000 XML", lambda: workbook(["<row>", *["<c/>" * MB] * 20, "</row>"])),
    "entities": (
        "damaged",
        lambda: workbook([row("&e10;")], f'<!DOCTYPE w [<!ENTITY e0 "x">{_ENTITIES}]>'),
    ),
    "large sketch": ("25 MB", lambda: read_sketch(bytes(25 * MB + 1))),
    "sketch's pixels": ("64 megapixels", lambda: read_sketch(png(8001))),
    "sketch's far more pixels": ("megapixels", lambda: read_sketch(png(2**30))),
    "pages": ("20 pages", lambda: read_sketch(pdf(21))),
    "packed PDF": ("damaged", lambda: read_sketch(packed_pdf())),
    "large image": ("20,000 kB", lambda: image_text(bytes(20_000_001))),
    "image's pixels": ("50 million pixels", lambda: image_text(png(7100))),
}


def allow_seconds(seconds):
    """Of CPU time from now on, after which the system ends this process."""
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    _, hard = resource.getrlimit(resource.RLIMIT_CPU)
    resource.setrlimit(resource.RLIMIT_CPU, (math.ceil(time.process_time()) + seconds, hard))


def run(cases):
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    for name, (_, provoke) in cases.items():
        allow_seconds(SECONDS_EACH)
        print(name, end="\t", flush=True)
        try:
            provoke()
            print("ACCEPTED")
        except (InputError, Unreadable) as refusal:
            # A reader that takes any error for a damaged file would hide this one.
            print("OUT OF MEMORY" if isinstance(refusal.__context__, MemoryError) else refusal)
