import json
import re
from pathlib import Path

import jsonschema
import pytest
from ruamel.yaml import YAML

from problems.files import load_problem
from problems.library import library_names, library_text
from problems.schema import json_schema
from problems.variants import make_variant
from tests.support.problems.problem_files import TIE_BAR

DOCS = Path(__file__).parents[2] / "docs"
TABLE, BLOCK = re.findall(
    r"```yaml\n(.*?)```", (DOCS / "problem-files.md").read_text(encoding="utf-8"), re.DOTALL
)


def key(text, step):
    problem = load_problem(text, "example")
    return make_variant(problem).solution.key(problem.graph.nodes[step])


def test_the_manual_s_examples_solve():
    head = "format: 1\ntitle: Example\n"
    assert key(head + TABLE + "steps:\n- id: k\n  formula: k_mod('medium', 1)", "k") == 0.8
    givens = "givens: {d_tie: 16 mm, bolt_class: 8.8, gamma_M2_bolt: 1.25}\n"
    assert key(head + givens + BLOCK, "F_v_Rd_tie") == pytest.approx(60.288)


def test_the_published_schema_is_current():
    published = (DOCS / "problem.schema.json").read_text(encoding="utf-8")
    advice = "run: python -m problems.schema > docs/problem.schema.json"
    assert json.loads(published) == json.loads(json_schema()), advice


@pytest.mark.parametrize(
    "text",
    [TIE_BAR.read_text(encoding="utf-8"), *map(library_text, library_names())],
    ids=["tie-bar", *library_names()],
)
def test_an_editor_accepts_good_files_and_flags_a_misspelt_key(text):
    editor = jsonschema.Draft202012Validator(json.loads(json_schema()))
    read = YAML(typ="safe").load
    assert [error.message for error in editor.iter_errors(read(text))] == []
    assert not editor.is_valid(read(text.replace(" ask:", " aks:")))
