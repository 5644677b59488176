"""The library's problems worked in plain arithmetic, in N and mm, without the formula engine.

Each has a module here, whose `work` writes its steps on a Sheet. That may hand back a slipped
value to carry on with.
"""

from importlib import import_module

from checks.sections import find_section

E, G = 210_000, 81_000
SCALES = {"kN": 1e3, "m": 1e3, "mm": 1}
STRESS_AREAS = {12: 84.3, 16: 157, 20: 245, 24: 353, 27: 459, 30: 561}


class Sheet(dict):
    """Each step's value, in the step's own unit."""

    def __init__(self, slips=None):
        self.slips = slips or {}

    def __call__(self, step, value, scale=1):
        if step in self.slips:
            value = self.slips[step](value / scale) * scale
        self[step] = value if isinstance(value, bool) else value / scale
        return value


def number(text):
    amount, _, unit = str(text).partition(" ")
    return float(amount) * SCALES.get(unit, 1)


def properties(designation):
    return type("Section", (), dict(find_section(designation).properties))


def strengths(givens, t):
    nominal = int(givens["grade"][1:])
    if givens["annex"] == "UK":
        return nominal - 10 * sum(t > edge for edge in (16, 40, 63)), {275: 410, 355: 470}[nominal]
    f_u = {235: (360, 360), 275: (430, 410), 355: (490, 470)}[nominal][t > 40]
    return nominal - 20 * (t > 40), f_u


def worked(name, givens, slips=None):
    sheet = Sheet(slips)
    import_module(f"{__name__}.{name.replace('-', '_')}").work(givens, sheet)
    return dict(sheet)


def typed(values, figures=4):
    return {
        step: ("yes" if value else "no") if isinstance(value, bool) else f"{value:.{figures}g}"
        for step, value in values.items()
    }
