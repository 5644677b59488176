import re
import subprocess
import sys
from pathlib import Path

import pytest
from django.conf import settings

from checks import calculation, documents, graph
from checks.formulas import parse
from marking.assignments.work import drafts, sketch_files
from marking.common import throttles
from marking.courses.class_lists import columns
from marking.courses.views import class_lists
from marking.gradebook import hand_marks
from marking.gradebook.exports import forms as export_forms
from marking.gradebook.paper_scripts import forms as script_forms
from marking.gradebook.paper_scripts import upload_rows
from marking.marker.reading import MAX_ANSWER_LENGTH, arithmetic
from marking.site.web import middleware
from marking.tabular import reading
from problems import files, givens, validation, variants
from problems.figures.kinds import image
from problems.schema import ProblemSpec
from tests.security.excesses import problem
from tests.security.site_excesses import CASES

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def child():
    command = [sys.executable, "-m", "tests.security.site_excesses"]
    return subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)


@pytest.mark.parametrize("name", CASES)
def test_an_excess_is_refused_clearly_in_little_memory_and_time(child, name):
    refusals = dict(line.split("\t", 1) for line in child.stdout.splitlines())
    assert CASES[name][0] in refusals.get(name, ""), (child.returncode, child.stderr[-2000:])


def test_a_problem_whose_draws_would_now_and_then_run_out_is_not_published():
    """One draw in 50 is kept, which is few draws, but each is 30 look-ups in 500 rows."""
    table = {"title": "f", "by": ["x"], "rows": [[f"up to {n + 1}", 1] for n in range(500)]}
    text = problem(
        tables={"f": table},
        givens={"x": {"from": 1, "to": 50, "by": 1, "default": 1}},
        require=["x + " + " + ".join(["f(x)"] * 30) + " < 32"],
    )
    [fault] = validation.validate(files.load_problem(text, "slow"), 30).faults
    assert "a student might get none" in fault.message


def test_the_table_in_the_manual_is_true():
    schema = ProblemSpec.model_json_schema()["properties"]
    rates = {
        "Wrong passwords": throttles.PASSWORDS,
        "Password resets": throttles.RESETS,
        "Wrong join codes, signed in": throttles.JOIN_CODES,
        "Wrong join codes, not signed in": throttles.VISITORS_JOIN_CODES,
        "Access codes": throttles.ACCESS_CODES,
        "Step checks and submissions": throttles.SUBMISSIONS,
        "New variants": throttles.VARIANTS,
        "Sketch uploads": throttles.SKETCHES,
        "API requests": throttles.API_REQUESTS,
        "Batches of scripts": throttles.BATCHES,
    }
    assert {*rates.values()} == {
        t for t in vars(throttles).values() if type(t) is throttles.Throttle
    }
    expected = {name: [rate.burst, rate.seconds] for name, rate in rates.items()} | {
        "An answer that is read": [MAX_ANSWER_LENGTH, arithmetic._DEEPEST],
        "An answer that is saved": [drafts.MAX_STORED_LENGTH],
        "A comment, query or reply": [hand_marks.MAX_NOTE_LENGTH],
        "A formula": [parse.MAX_LENGTH, parse.MAX_SIZE, parse.MAX_DEPTH],
        "Steps and values": [calculation.MAX_NODES, graph.MAX_TERMS],
        "Givens": [schema["givens"]["maxProperties"], givens.MAX_CHOICES, files.MAX_CHOICES_IN_ALL],
        "Draws for one variant": [variants.MAX_DRAWS, variants.MAX_WORK],
        "A problem file": [
            documents.MAX_CHARACTERS,
            documents._MAX_WRITTEN,
            documents._MAX_NESTING,
        ],
        "An image to attach": [image.MAX_UPLOAD_BYTES / 10**6, image._MAX_PIXELS / 10**6],
        "An image in a problem file": [image.MAX_BYTES / 1000, image._MAX_PIXELS_IN_FILE / 10**6],
        "A sketch": [
            sketch_files.MAX_MEGABYTES,
            sketch_files.MAX_MEGAPIXELS,
            sketch_files.MAX_JPEG_MEGAPIXELS,
            sketch_files.MAX_PAGES,
        ],
        "A class list": [class_lists._MOST_MEGABYTES, columns.MOST_ROWS],
        "An LMS gradebook": [export_forms._MOST_MEGABYTES],
        "An upload of paper scripts": [script_forms.MOST_MEGABYTES, upload_rows.MOST_ROWS],
        "Any table": [reading.MAX_COLUMNS],
        "Any XLSX file": [
            reading.MAX_UNPACKED_MEGABYTES,
            reading.MAX_ELEMENTS,
            reading.MAX_CELLS,
            reading._LAST_ROW,
        ],
        "A request": [
            middleware.MAX_REQUEST_MEGABYTES,
            settings.DATA_UPLOAD_MAX_MEMORY_SIZE / 2**20,
            settings.DATA_UPLOAD_MAX_NUMBER_FIELDS,
        ],
    }
    section = (ROOT / "docs/security.md").read_text("utf-8").split("## Limits\n")[1].split("\n#")[0]
    rows = [line.split("|")[1:3] for line in section.splitlines() if line.startswith("|")][2:]
    assert {
        name.strip(): [float(n.replace(",", "")) for n in re.findall(r"\d[\d,]*(?:\.\d+)?", limit)]
        for name, limit in rows
    } == expected
