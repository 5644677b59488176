"""The speed and memory of `stepmark mark`, each as a ratio measured in one run."""

import csv
import json
import os
import subprocess
import sys
import time
from random import Random

from marking.demo.students import numeric_steps, random_slip, work
from marking.marker.marker import Marker
from problems.library import find_problem
from problems.variants import make_variant
from tests.support.problems.problem_files import problem_of

PROBLEM = "beam-ltb"


def write_scripts(path, count):
    """Different scripts, every second one with a slip that is carried."""
    variant = make_variant(find_problem(PROBLEM))
    names = [step.id for step in numeric_steps(variant)]
    rng = Random(1)
    seen = set()
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["student", *names, "ltb_ok"])
        while len(seen) < count:
            slips = {rng.choice(names): random_slip(rng)} if len(seen) % 2 else None
            answers = work(variant, rng, slips, figures=(3, 4, 5, 6)).answers
            row = tuple(answers.get(name, "") for name in (*names, "ltb_ok"))
            if all(row) and row not in seen:
                seen.add(row)
                writer.writerow([f"s{len(seen)}", *row])


def bare_loop_seconds(path):
    """The least that any marker must do: read, compare with the key, and write JSON."""
    variant = make_variant(find_problem(PROBLEM))
    keys = {step.id: variant.solution.key(step) for step in numeric_steps(variant)}
    start = time.process_time()
    with path.open(newline="") as file, open(os.devnull, "w") as out:  # noqa: PTH123
        for row in csv.DictReader(file):
            steps = []
            for name, key in keys.items():
                read = float(row[name])
                right = abs(read - key) <= 0.01 * abs(key)
                outcome = "correct" if right else "incorrect"
                steps.append(
                    {
                        "id": name,
                        "typed": row[name],
                        "read": read,
                        "outcome": outcome,
                        "score": int(right),
                        "slip": None,
                        "feedback": outcome,
                    }
                )
            score = sum(step["score"] for step in steps)
            line = {"student": row["student"], "score": score, "out_of": 12, "steps": steps}
            out.write(json.dumps(line) + "\n")
    return time.process_time() - start


# Run by a small parent, since a child's peak memory starts from its parent's.
_MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)
"""
_COMMAND = "import sys; from marking.cli import main; sys.exit(main())"


def command_cost(verb, *arguments):
    """The CPU seconds and peak megabytes of the real command."""
    command = [sys.executable, "-c", _COMMAND, verb, PROBLEM, *map(str, arguments), "--json"]
    measured = subprocess.check_output([sys.executable, "-c", _MEASURE, *command], text=True)
    seconds, megabytes = map(float, measured.split())
    return seconds, megabytes


def against_bare_loop(folder, count, rounds=5):
    """CPU seconds of the command, start-up aside, and of the bare loop: the best of each."""
    many, one = folder / "many.csv", folder / "one.csv"
    write_scripts(many, count)
    write_scripts(one, 1)
    runs = [
        (command_cost("mark", many)[0], command_cost("mark", one)[0], bare_loop_seconds(many))
        for _ in range(rounds)
    ]
    whole, start_up, bare = map(min, zip(*runs, strict=True))
    return whole - start_up, bare


def peak_megabytes(folder, count):
    write_scripts(path := folder / "rows.csv", count)
    return command_cost("mark", path)[1]


def seconds_for_all_wrong_scripts(sizes, rounds=5):
    """For a problem of each size, the best of several rounds taken in turn."""
    timers = [_all_wrong_timer(steps, scripts=4000 // steps) for steps in sizes]
    runs = [[timer() for timer in timers] for _ in range(rounds)]
    return [min(times) for times in zip(*runs, strict=True)]


def _all_wrong_timer(steps, scripts):
    """Each step reads the three before it, and every answer is a slip of its own."""
    formulas = [f"x{n} = 0.6*x{n - 1} + sqrt(x{n - 2}*x{n - 3})/3 + 1" for n in range(3, steps)]
    variant = make_variant(problem_of("x0 = 11", "x1 = 13", "x2 = 17", *formulas))
    marker = Marker(variant.solution)
    rng = Random(1)
    wrong = [
        {
            step.id: f"{random_slip(rng)(variant.solution.key(step), None):.4g}"
            for step in variant.problem.steps
        }
        for _ in range(scripts)
    ]

    def seconds_a_script():
        start = time.process_time()
        for answers in wrong:
            marker.mark(answers)
        return (time.process_time() - start) / scripts

    return seconds_a_script
