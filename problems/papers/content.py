"""What is on a paper and on its mark scheme: the same sheets as the site shows, as plain data."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from checks.nodes import Node
from problems.kinds import KINDS
from problems.sheets import question_sheet, solution_figures, solution_lines
from problems.variants import Variant

Content = dict[str, Any]


def paper_and_scheme(variants: Sequence[Variant]) -> tuple[Content, Content]:
    """Build the data of a paper and of its mark scheme. The paper's holds no key."""
    asked, solved = [], []
    for variant in variants:
        problem = variant.problem
        question = {"title": problem.title, "name": problem.name, "marks": problem.marks}
        question |= asdict(question_sheet(variant), dict_factory=_printed)
        question["answer_spaces"] = {step.id: _answer_space(step) for step in problem.steps}
        solution = {
            "lines": {step: asdict(line) for step, line in solution_lines(variant).items()},
            "figures": [
                asdict(figure, dict_factory=_printed) for figure in solution_figures(variant)
            ],
        }
        asked.append(question)
        solved.append(question | {"solution": solution})
    # As text, since a seed may have more digits than a JSON number is sure to keep.
    cover = {"seed": str(variants[0].seed), "marks": sum(v.problem.marks for v in variants)}
    return cover | {"questions": asked}, cover | {"questions": solved}


def _answer_space(step: Node) -> Content:
    # The id heads the step's column when answers are typed up for the marker.
    column = "" if step.kind.is_marked_by_hand else step.id
    return asdict(KINDS[step.kind].answer_space(step)) | {"column": column}


def _printed(fields: list[tuple[str, Any]]) -> Content:
    return {name: value for name, value in fields if name not in ("hint", "description")}
