"""`stepmark variants`: draws different variants, each with its solution."""

from argparse import Namespace
from itertools import islice

from marking.cli.commands.solve import show_variant
from marking.cli.display import Display
from marking.cli.json_lines import variant_line
from problems.library import find_problem
from problems.variants import distinct_variants


def run(options: Namespace) -> None:
    drawn = islice(distinct_variants(find_problem(options.problem), options.seed), options.count)
    display = Display(options.json)
    with display.progress(drawn, options.count, "Drawing") as variants:
        for variant in variants:
            if options.json:
                print(variant_line(variant))
            else:
                show_variant(display, variant)
                display.line()
