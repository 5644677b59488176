"""The problems that a lecturer may set, and which steps of each they choose."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from django.http import QueryDict

from checks.errors import InputError
from marking.assignments.models import Question
from problems.library import find_problem, library_names, library_text
from problems.models import OwnProblem, ProblemVersion
from problems.problem import Problem
from problems.typeset.prose import Prose
from problems.variants import make_variant


class StepChoice(NamedTuple):
    """A part or a step, as the form lists it."""

    id: str
    text: str
    marks: float
    steps: Sequence["StepChoice"] = ()


@dataclass
class ProblemChoice:
    """One problem on the form, with what is ticked and typed for it."""

    name: str
    label: str
    problem: Problem
    #: None for a library problem, which is stored only once it is set.
    stored: ProblemVersion | None = None
    chosen: bool = False
    place: str = ""
    whole: bool = True
    ticked_parts: list[str] = field(default_factory=list)
    ticked_steps: list[str] = field(default_factory=list)

    @property
    def parts(self) -> list[StepChoice]:
        return _outline(self.problem)

    @property
    def steps(self) -> list[str] | None:
        """The ids of the steps to ask, or None for them all."""
        asked = [
            step.id
            for part in self.parts
            for step in part.steps
            if self.whole or part.id in self.ticked_parts or step.id in self.ticked_steps
        ]
        return None if len(asked) == len(self.problem.steps) else asked

    @property
    def marks(self) -> float:
        asked = self.steps
        return sum(step.marks for step in self.problem.steps if asked is None or step.id in asked)

    def version(self) -> ProblemVersion:
        return self.stored or ProblemVersion.store(self.name, library_text(self.name))

    def fill_from(self, question: Question) -> None:
        self.chosen, self.place = True, str(question.position)
        self.whole = question.steps is None
        self.ticked_steps = list(question.steps or ())
        for part in self.parts:
            if part.id and all(step.id in self.ticked_steps for step in part.steps):
                self.ticked_parts.append(part.id)

    def read(self, data: QueryDict) -> None:
        self.chosen = self.name in data.getlist("problems")
        self.place = str(data.get(f"place-{self.name}", "")).strip()
        self.whole = data.get(f"ask-{self.name}") != "some"
        self.ticked_parts = data.getlist(f"parts-{self.name}")
        self.ticked_steps = data.getlist(f"steps-{self.name}")


def offers(
    questions: Sequence[Question], own_problems: Iterable[OwnProblem]
) -> list[ProblemChoice]:
    """The problems on offer: those already set, then the lecturer's own, then the library's."""
    found: dict[str, ProblemChoice] = {}
    for question in questions:
        version = question.version
        found[version.name] = ProblemChoice(version.name, version.label, version.problem, version)
        found[version.name].fill_from(question)
    # Listed by the problem's name, not the version's, so that saving sets the latest version.
    for own in own_problems:
        if (latest := own.latest_version()) and latest.name not in found:
            found[own.name] = ProblemChoice(own.name, latest.label, latest.problem, latest)
    for name in library_names():
        if name not in found:
            problem = find_problem(name)
            found[name] = ProblemChoice(name, problem.title, problem)
    return list(found.values())


def in_order(offered: Iterable[ProblemChoice]) -> list[ProblemChoice]:
    """The chosen problems by question number, with unnumbered ones last. Raises InputError."""
    chosen = [offer for offer in offered if offer.chosen]
    if not chosen:
        raise InputError("Choose at least one problem.")
    places: dict[int, ProblemChoice] = {}
    for offer in chosen:
        if offer.steps == []:
            raise InputError(f"Tick at least one part or step of “{offer.label}”, or ask it whole.")
        if not offer.place:
            continue
        if not (offer.place.isdecimal() and len(offer.place) <= 3):
            raise InputError(f"The question number of “{offer.label}” must be such as 1 or 2.")
        other = places.setdefault(int(offer.place), offer)
        if other is not offer:
            raise InputError(f"“{other.label}” and “{offer.label}” have the same question number.")
    return [places[place] for place in sorted(places)] + [o for o in chosen if not o.place]


@lru_cache(maxsize=256)
def _outline(problem: Problem) -> list[StepChoice]:
    line = Prose(make_variant(problem)).line
    return [
        StepChoice(
            part.label,
            line(" ".join(part.text.split())),
            part.marks,
            [StepChoice(step.id, line(step.ask), step.marks) for step in part.steps],
        )
        for part in problem.parts
    ]
