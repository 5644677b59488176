"""Common slips in the library's problems, each written as the wrong formula for a step.

The list is model-written, from the subject and not from the marker. Powers of ten and neighbouring
rows need no list: the simulation makes them at every step.
"""

from importlib import import_module


def classic_slips(problem: str) -> list[tuple[str, str, str]]:
    """Lists a problem's slips, each as a step, the kind of slip, and the formula worked."""
    return list(import_module(f"{__name__}.{problem.replace('-', '_')}").SLIPS)
