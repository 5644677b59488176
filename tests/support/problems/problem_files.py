import json

from problems.files import load_problem
from tests.support.paths import DATA

TIE_BAR = DATA / "tie-bar.yaml"


def problem_of(*steps, **keys):
    """A problem from plain data. A step may be just "id = formula"."""
    written = [
        dict(zip(("id", "formula"), step.split(" = ", 1), strict=True))
        if isinstance(step, str)
        else step
        for step in steps
    ]
    return load_problem(json.dumps({"format": 1, "title": "T", "steps": written, **keys}), "test")
