"""Trying a problem on its examples and on many variants, before any student does."""

import re
import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from checks.documents import FileError
from checks.errors import InputError, listed
from checks.fairness import is_near_limit, is_true_zero, is_upset_by_rounding
from checks.formulas.functions import round_figures
from checks.formulas.tree import Value
from checks.nodes import Kind, Node
from checks.solution import NoValue
from checks.units import Unit, format_number, format_quantity
from problems.givens import quantity_like
from problems.problem import Example, Problem
from problems.set_values import read_setting
from problems.shown import PLACEHOLDER
from problems.typeset.figures import flaws
from problems.variants import MAX_DRAWS, MAX_WORK, DrawLog, Variant, draw, make_variant

VARIANTS = 1000
_EXAMPLE_TOLERANCE = 0.005
#: Rounding may tip any step over a branch now and then. More often than this is a fault.
_MOST_UPSET = 0.05
_GUESSABLE = 0.8
#: These bound the memory and the processor time that drawing takes.
_MOST_REJECTED = 300_000
_MOST_SECONDS = 30
#: At this mean, the chance that a student's draws run out is e⁻²⁰.
_MOST_MEAN_DRAWS = MAX_DRAWS // 20
_MOST_MEAN_WORK = MAX_WORK // 20


class Remark(NamedTuple):
    line: int
    message: str


class StepRange(NamedTuple):
    id: str
    low: float
    high: float
    unit: str


@dataclass
class Report:
    #: A fault stops the problem from being published. A warning does not.
    faults: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    variants: int = 0
    different: int = 0
    #: Of all the draws made, those that a `require` turned down.
    rejected_share: float = 0.0
    #: The share of variants in which each verdict is yes, and in which all are.
    verdicts: dict[str, float] = field(default_factory=dict)
    all_pass_share: float | None = None
    ranges: list[StepRange] = field(default_factory=list)


def validate(problem: Problem, count: int = VARIANTS) -> Report:
    report = Report()
    try:
        _check_defaults(make_variant(problem), report)
    except NoValue as error:
        report.faults.append(Remark(_line_of(problem, error), f"with the defaults, {error}"))
    for example in problem.examples:
        report.faults += (Remark(example.place.line, m) for m in _misses(problem, example))
    drawn = _drawn(problem, count, report)
    if drawn:
        for step in problem.steps:
            if step.kind is Kind.NUMBER:
                _check_number(step, drawn, report)
        _check_verdicts([s for s in problem.steps if s.kind is Kind.VERDICT], drawn, report)
        _check_shown(problem, drawn, report)
    report.faults.sort()
    report.warnings.sort()
    return report


def _line_of(problem: Problem, error: NoValue) -> int:
    return problem.graph.nodes[error.name].place.line


def _misses(problem: Problem, example: Example) -> Iterator[str]:
    try:
        values = make_variant(problem, None, example.givens).solution.values
    except InputError as error:
        yield f"in this example, {error}"
        return
    for name, text in example.expect.items():
        expected, value = (
            read_setting(problem.graph, problem.givens, name, text)[1][name],
            values.get(name),
        )
        unit = problem.graph.unit(name)
        if not _agrees(value, expected, text, unit):
            got = format_quantity(value, unit) if isinstance(value, float) else str(value).lower()
            yield f"the example expects `{name}` to be {text}, but it is {got}"


def _agrees(value: Value | None, expected: Value, text: str, unit: Unit) -> bool:
    """Within half a per cent, or the same to two figures where the source prints no more."""
    if not isinstance(value, float) or not isinstance(expected, float):
        return value == expected
    if abs(value - expected) <= _EXAMPLE_TOLERANCE * abs(expected):
        return True
    # 250 may be two figures, but 2.50 and 250.0 are more.
    decimal = re.match(r"\D*?(\d*)\.(\d+)", text)
    has_more = decimal and len("".join(decimal.groups()).lstrip("0")) > 2
    printed = quantity_like(text, unit)
    return not has_more and round_figures(value / printed.unit.scale, 2) == printed.number


def _drawn(problem: Problem, count: int, report: Report) -> list[Variant]:
    log, drawn, deadline = DrawLog(), [], time.thread_time() + _MOST_SECONDS
    for seed in range(1, count + 1):
        try:
            drawn.append(draw(problem, seed, log))
        except FileError as error:
            report.faults.append(Remark(error.place.line, f"with seed {seed}, {error.cause}"))
            break
        except InputError:
            break  # No draw had a solution, and the log says why.
        if log.rejected + len(log.undefined) > _MOST_REJECTED or time.thread_time() >= deadline:
            message = f"drawing takes so long that only {seed} of {count} variants were tried"
            report.warnings.append(Remark(1, message))
            break
    is_slow = log.draws > _MOST_MEAN_DRAWS * len(drawn) or log.work > _MOST_MEAN_WORK * len(drawn)
    if problem.requirements and is_slow:
        message = (
            f"a variant takes {log.draws // len(drawn):,} draws to meet `require`, so a student "
            "might get none; narrow the givens or loosen the conditions"
        )
        report.faults.append(Remark(problem.requirements[0].place.line, message))
    times = Counter(error.name for error in log.undefined)
    for name, cause in {error.name: error for error in log.undefined}.items():
        share = _percent(times[name] / (len(drawn) + len(log.undefined)))
        message = f"in {share} of draws, {cause}; rule them out with `require`"
        report.faults.append(Remark(_line_of(problem, cause), message))
    report.variants = len(drawn)
    report.different = len({tuple(variant.givens.values()) for variant in drawn})
    report.rejected_share = log.rejected / (log.rejected + len(drawn) + len(log.undefined) or 1)
    return drawn


def _check_defaults(defaults: Variant, report: Report) -> None:
    """An assignment may give them to everyone, and they need not be among the draws."""
    for step in defaults.problem.steps:
        if step.kind is Kind.NUMBER and _is_unfair_zero(defaults, step):
            message = f"with the defaults, `{step.id}` is zero and has no absolute tolerance"
            report.warnings.append(Remark(step.place.line, message))


def _is_unfair_zero(variant: Variant, step: Node) -> bool:
    return (
        variant.solution.values[step.id] == 0
        and not (step.tolerance and step.tolerance.absolute)
        and not is_true_zero(variant.solution, step)
    )


def _check_number(step: Node, drawn: Sequence[Variant], report: Report) -> None:
    keys = [float(variant.solution.key(step) or 0) for variant in drawn]
    report.ranges.append(StepRange(step.id, min(keys), max(keys), step.unit.text))
    amount = f"`tolerance: {format_number(max(map(abs, keys)) / 100 or 0.01, 1)} {step.unit.text}"
    advice = f"such as {amount.strip()}`"

    if step.tolerance and 0 < max(map(abs, keys)) * step.unit.scale <= step.tolerance.absolute:
        message = f"the tolerance of `{step.id}` is larger than any key, so it can be guessed"
        report.warnings.append(Remark(step.place.line, message))

    if by_chance := [variant for variant in drawn if _is_unfair_zero(variant, step)]:
        message = (
            f"`{step.id}` is zero in {_some(by_chance, drawn)}, where a percentage allows for no "
            f"rounding; give it an absolute tolerance, {advice}"
        )
        report.faults.append(Remark(step.place.line, message))

    upset = [
        v
        for v, key in zip(drawn, keys, strict=True)
        if key and is_upset_by_rounding(v.solution, step)
    ]
    if upset:
        message = (
            f"`{step.id}` is ill-conditioned in {_some(upset, drawn)}: working to three figures "
            f"moves it far beyond its tolerance; narrow the givens or widen that, {advice}"
        )
        often = len(upset) > _MOST_UPSET * len(drawn)
        (report.faults if often else report.warnings).append(Remark(step.place.line, message))


def _check_verdicts(steps: Sequence[Node], drawn: Sequence[Variant], report: Report) -> None:
    for step in steps:
        share = sum(bool(variant.solution.values[step.id]) for variant in drawn) / len(drawn)
        report.verdicts[step.id] = share
        if max(share, 1 - share) > _GUESSABLE and report.different > 1:
            usual = f"{'yes' if share > 0.5 else 'no'} in {_percent(max(share, 1 - share))}"
            message = f"`{step.id}` is {usual} of variants, so it can be guessed"
            report.warnings.append(Remark(step.place.line, message))
        if close := [variant for variant in drawn if is_near_limit(variant.solution, step)]:
            message = (
                f"`{step.id}` is within 1% of its limit in {_some(close, drawn)}, so rounding may "
                "decide it; keep clear with `require`"
            )
            report.warnings.append(Remark(step.place.line, message))
    if steps:
        passing = sum(all(v.solution.values[step.id] for step in steps) for v in drawn)
        report.all_pass_share = passing / len(drawn)


def _check_shown(problem: Problem, drawn: Sequence[Variant], report: Report) -> None:
    """What the question shows but no step needs, so that a draw is kept without it."""
    texts = [
        problem.statement,
        *(part.text for part in problem.parts),
        *(text for step in problem.steps for text in (step.ask, step.hint)),
        *(text for f in problem.figures for text in (f.spec.caption, f.spec.description)),
        *(group.title for group in problem.data),
    ]
    shown = {*PLACEHOLDER.findall(" ".join(texts)), *(n for g in problem.data for n in g.names)}
    nodes = [node for name, node in problem.graph.nodes.items() if name in shown]
    found: dict[Remark, list[Variant]] = defaultdict(list)
    for variant in drawn:
        for node in nodes:
            if node.id not in variant.solution.values:
                flaw = f"the question shows `{node.id}`, which has no value"
                found[Remark(node.place.line, flaw)].append(variant)
        for figure in problem.figures:
            for flaw in flaws(figure, variant):
                found[Remark(figure.place.line, f"this figure's {flaw}")].append(variant)
    for (line, flaw), variants in found.items():
        report.warnings.append(Remark(line, f"{flaw} in {_some(variants, drawn)}"))


def _some(chosen: Sequence[Variant], drawn: Sequence[Variant]) -> str:
    seeds = listed([str(variant.seed) for variant in chosen[:3]])
    share = _percent(len(chosen) / len(drawn))
    return f"{share} of variants (try seed{'s' * (len(chosen) > 1)} {seeds})"


def _percent(share: float) -> str:
    return f"{format_number(100 * share, 2)}%"
