"""`stepmark problems`: lists the problem library."""

from argparse import Namespace

from marking.cli.display import Display
from marking.cli.json_lines import problem_line
from problems.library import find_problem, library_names


def run(options: Namespace) -> None:
    problems = [find_problem(name) for name in library_names()]
    if options.json:
        for problem in problems:
            print(problem_line(problem))
    else:
        Display().table(
            ["Problem", "Title", "Steps", "Marks"],
            [[p.name, p.title, str(len(p.steps)), f"{p.marks:g}"] for p in problems],
            numbers=["Steps", "Marks"],
        )
