"""A simulated class, over every library problem. What is right is known from how each script was
made, and never from the marker."""

import math
from collections import Counter
from itertools import islice
from random import Random

from checks.formulas.tree import names_in
from checks.nodes import Kind
from marking.demo.classic_slips import classic_slips
from marking.demo.kinds import written
from marking.demo.students import next_row, numeric_steps, random_slip, work, worked_as
from marking.marker.marker import Marker
from problems.library import find_problem, library_names
from problems.variants import distinct_variants

#: Each measure, and the least and the most that its share may be.
TARGETS = {
    "Honest rounders who lose any mark": (0, 0),
    "Earned steps denied": (0, 0.001),
    "Real slips that go unnoticed": (0, 0.01),
    "Classic slips rightly named": (0.9, 1),
    "Random wrong values given a cause": (0, 0.05),
    "Steps won by follow-through with one number in every box": (0, 0.05),
}
HONEST, DENIED, UNNOTICED, NAMED, GIVEN_A_CAUSE, FARMED = TARGETS


class Tally:
    def __init__(self):
        self.hits, self.trials = Counter(), Counter()

    def add(self, measure, hit):
        self.hits[measure] += bool(hit)
        self.trials[measure] += 1

    def share(self, measure):
        return self.hits[measure] / self.trials[measure]


def simulate(variants_each, seed=1):
    tally = Tally()
    for name in library_names():
        rng = Random(f"{seed} {name}")
        for variant in islice(distinct_variants(find_problem(name), seed), variants_each):
            marker = Marker(variant.solution)

            def mark(answers, marker=marker):
                return {step.id: step for step in marker.mark(answers).steps}

            for trial in (_honest, _erring, _classic, _random_values, _one_number):
                trial(variant, mark, rng, tally)
    return tally


def _honest(variant, mark, rng, tally):
    for _ in range(10):
        marked = mark(work(variant, rng).answers)
        steps = (step for step in variant.problem.steps if step.kind is not Kind.OPEN)
        tally.add(HONEST, any(marked[step.id].score < step.marks for step in steps))


def _erring(variant, mark, rng, tally):
    nodes = variant.problem.graph.nodes
    names = [step.id for step in numeric_steps(variant)]
    for _ in range(20):
        slips = {name: random_slip(rng) for name in rng.sample(names, rng.randint(0, 3))}
        mistype = rng.sample(names, rng.choice((0, 0, 1, 2)))
        script = work(variant, rng, slips, mistype, blank=rng.choice((0, 0.1, 0.3)))
        marked = mark(script.answers)
        for name in script.answers:
            node = nodes[name]
            if name in script.slipped:
                tally.add(UNNOTICED, marked[name].score > 0)
            elif node.kind is not Kind.VERDICT or script.answers.keys() & names_in(node.formula):
                tally.add(DENIED, marked[name].score < node.marks)


def _classic(variant, mark, rng, tally):
    steps = numeric_steps(variant)
    slips = [
        (step, kind, worked_as(text)) for step, kind, text in classic_slips(variant.problem.name)
    ]
    for step in rng.sample(steps, 3):
        power = rng.choice((-6, -4, -3, -2, -1, 1, 2, 3, 4, 6))
        slips.append((step.id, "power_of_ten", lambda value, _, p=power: value * 10.0**p))
    if any(given.shape for given in variant.problem.givens.values()):
        slips += [(step.id, "wrong_row", _in_next_row(variant, step, rng)) for step in steps]
    for step, kind, slip in slips:
        script = work(variant, rng, {step: slip})
        right = variant.solution.values[step]
        # One that moves the answer by less than this is within what rounding may cost.
        if step in script.slipped and abs(script.values[step] - right) > 0.02 * abs(right):
            named = mark(script.answers)[step].slip == kind
            tally.add(NAMED, named)
            tally.add(kind, named)


def _in_next_row(variant, step, rng):
    """Works the step with the properties of the section above or below one of the given ones."""
    graph, other = variant.problem.graph, next_row(variant, rng)

    def slip(_, values):
        misread = values | other
        for name, node in graph.nodes.items():
            if name in values and not node.asked:
                misread[name] = graph.functions[name](misread)
        return graph.functions[step.id](misread)

    return slip


def _random_values(variant, mark, rng, tally):
    for step in numeric_steps(variant):
        factor = math.exp(rng.uniform(math.log(1.03), math.log(3))) ** rng.choice((-1, 1))
        answers = work(variant, rng).answers
        answers[step.id] = written((variant.solution.key(step) or 1) * factor, 4)
        tally.add(GIVEN_A_CAUSE, mark(answers)[step.id].slip)


def _one_number(variant, mark, rng, tally):
    for number in ("0", "1", "2", "100"):
        answers = {
            step.id: number if step.kind is Kind.NUMBER else rng.choice(("yes", "no"))
            for step in variant.problem.steps
        }
        for step in mark(answers).values():
            tally.add(FARMED, step.outcome == "follow_through")
