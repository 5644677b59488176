"""Trying a problem on its examples and on many variants, before any student does."""

from collections import Counter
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
from checks.units import format_number, format_quantity
from problems.problem import Example, Problem
from problems.settings import read_setting
from problems.variants import DrawLog, Variant, draw, make_variant

VARIANTS = 1000
_EXAMPLE_TOLERANCE = 0.005
#: Rounding may tip any step over a branch now and then. More often than this is a fault.
_MOST_UPSET = 0.05
_GUESSABLE = 0.8
#: Bounds the time that validating takes.
_MOST_REJECTED = 300_000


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
        make_variant(problem)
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
        if not _agrees(value, expected):
            unit = problem.graph.unit(name)
            got = format_quantity(value, unit) if isinstance(value, float) else str(value).lower()
            yield f"the example expects `{name}` to be {text}, but it is {got}"


def _agrees(value: Value | None, expected: Value) -> bool:
    """Within half a per cent, or the same to two figures where the source prints no more."""
    if not isinstance(value, float) or not isinstance(expected, float):
        return value == expected
    near = abs(value - expected) <= _EXAMPLE_TOLERANCE * abs(expected)
    return near or round_figures(value, 2) == expected


def _drawn(problem: Problem, count: int, report: Report) -> list[Variant]:
    log, drawn = DrawLog(), []
    for seed in range(1, count + 1):
        try:
            drawn.append(draw(problem, seed, log))
        except FileError as error:
            report.faults.append(Remark(error.place.line, f"with seed {seed}, {error.cause}"))
            break
        except InputError:
            break  # No draw had a solution, and the log says why.
        if log.rejected + len(log.undefined) > _MOST_REJECTED:
            message = f"so many draws are passed over that only {seed} variants were tried"
            report.warnings.append(Remark(1, message))
            break
    times = Counter(error.name for error in log.undefined)
    for name, cause in {error.name: error for error in log.undefined}.items():
        share = _percent(times[name] / (len(drawn) + len(log.undefined)))
        message = f"in {share} of draws, {cause}; rule them out with `require`"
        report.faults.append(Remark(_line_of(problem, cause), message))
    report.variants = len(drawn)
    report.different = len({tuple(variant.givens.values()) for variant in drawn})
    report.rejected_share = log.rejected / (log.rejected + len(drawn) + len(log.undefined) or 1)
    return drawn


def _check_number(step: Node, drawn: Sequence[Variant], report: Report) -> None:
    keys = [float(variant.solution.key(step) or 0) for variant in drawn]
    report.ranges.append(StepRange(step.id, min(keys), max(keys), step.unit.text))
    amount = f"`tolerance: {format_number(max(map(abs, keys)) / 100 or 0.01, 1)} {step.unit.text}"
    advice = f"such as {amount.strip()}`"

    zero = [variant for variant, key in zip(drawn, keys, strict=True) if key == 0]
    by_chance = [variant for variant in zero if not is_true_zero(variant.solution, step)]
    if by_chance and not (step.tolerance and step.tolerance.absolute):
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


def _some(chosen: Sequence[Variant], drawn: Sequence[Variant]) -> str:
    seeds = listed([str(variant.seed) for variant in chosen[:3]])
    share = _percent(len(chosen) / len(drawn))
    return f"{share} of variants (try seed{'s' * (len(chosen) > 1)} {seeds})"


def _percent(share: float) -> str:
    return f"{format_number(100 * share, 2)}%"
