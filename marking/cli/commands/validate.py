"""`stepmark validate`: checks problem files, on their examples and on many variants."""

import json
from argparse import Namespace
from dataclasses import asdict

from checks.documents import FileError
from checks.units import format_number, parse_unit
from marking.cli.display import Display
from problems.library import find_problem
from problems.problem import Problem
from problems.report import Remark, Report
from problems.validation import validate

FAULTS_FOUND = 1
_LISTS = ("faults", "warnings", "ranges")


def run(options: Namespace) -> int:
    # All are found first, so that a mistyped name is refused before any report.
    loaded = [(name, _loaded(name)) for name in options.problems]
    display, status = Display(options.json), 0
    for name, problem in loaded:
        report = problem if isinstance(problem, Report) else validate(problem)
        if options.json:
            print(_line(name, report))
        else:
            _show(display, name, report)
        status = FAULTS_FOUND if report.faults else status
    return status


def _loaded(name: str) -> Problem | Report:
    try:
        return find_problem(name)
    except FileError as error:
        return Report(faults=[Remark(error.place.line, error.cause)])


def _line(name: str, report: Report) -> str:
    lists = {key: [row._asdict() for row in getattr(report, key)] for key in _LISTS}
    return json.dumps({"problem": name, "ok": not report.faults} | asdict(report) | lists)


def _show(display: Display, name: str, report: Report) -> None:
    faults = f"{len(report.faults) or 'no'} fault{'s' * (len(report.faults) != 1)}"
    display.say(f"{name}: {faults}", "bold")
    if report.variants:
        display.say(
            f"{report.variants} variants tried, {report.different} different; "
            f"{report.rejected_share:.0%} of draws rejected"
        )
    if report.ranges:
        display.line()
        rows = [
            [step, format_number(low), format_number(high), parse_unit(unit).pretty]
            for step, low, high, unit in report.ranges
        ]
        display.table(["Step", "Lowest", "Highest", "Unit"], rows, numbers=["Lowest", "Highest"])
    if report.all_pass_share is not None:
        display.line()
        shares = [*report.verdicts.items(), ("every verdict", report.all_pass_share)]
        display.table(
            ["Verdict", "Yes"], [[s, f"{share:.0%}"] for s, share in shares], numbers=["Yes"]
        )
    if report.variants and (report.faults or report.warnings):
        display.line()
    for kind, remarks, colour in (
        ("fault", report.faults, "red"),
        ("warning", report.warnings, "yellow"),
    ):
        for line, message in remarks:
            display.say(f"{name}, line {line}: {kind}: {message}", colour)
    display.line()
