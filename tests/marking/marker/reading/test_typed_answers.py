"""The model-labelled corpus of answers as students type them."""

import json
from pathlib import Path

import pytest

from checks.units import parse_unit
from marking.marker.reading import Unreadable, read_number

CORPUS = Path(__file__).parent / "data" / "typed-answers.jsonl"
CASES = [json.loads(line) for line in CORPUS.read_text("utf-8").strip().split("\n")]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['kind']}:{case['typed']}")
def test_each_answer_is_read_as_labelled(case):
    decimal = {"en": "point", "de": "comma"}[case["locale"]]
    try:
        reading = read_number(case["typed"], parse_unit(case["unit"]), decimal)
    except Unreadable as error:
        found = "ambiguous" if error.ambiguous else "unreadable"
    else:
        found = "wrong_dimension" if reading.wrong_dimension else reading.number
    expected = case["expect"]
    assert found == (expected if isinstance(expected, str) else pytest.approx(expected, rel=1e-13))
