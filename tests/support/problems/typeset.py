"""Reading typeset HTML and SVG as a person would."""

from xml.etree import ElementTree

from problems.files import load_problem
from problems.library import find_problem
from problems.sheets import solution_figures
from problems.typeset.figures import draw_figure
from problems.variants import make_variant

BAR = """\
format: 1
title: Tie bar
givens:
  b: 120.125 mm
  t: 10 mm
  f_y: 275 N/mm^2
  finish: "<b>*hot*</b> $t$"
  section: {section: UB 610x178x82}
values:
  third: b/3
  spare: N_Rd/2
steps:
  - {id: N_Rd, formula: b*t*f_y, unit: kN, symbol: N_pl_Rd}
"""
BEAM = """\
figures:
  - kind: beam
    caption: A bar
    description: It is {b} long.
    points:
      - {name: A, support: pin}
      - {name: B, after: b, load: N_Rd}
"""


def bar(more="", **settings):
    return make_variant(load_problem(BAR + more, "bar"), None, settings)


def library(name, seed=None, **settings):
    return make_variant(find_problem(name), seed, settings)


def every_drawing(variant):
    """As SVG, from the question and the solution."""
    asked = [draw_figure(figure, variant, "") for figure in variant.problem.figures]
    return [*asked, *(figure.svg for figure in solution_figures(variant))]


def parsed(markup):
    """Fails unless the markup is well formed."""
    return ElementTree.fromstring(f"<div>{markup}</div>")


def plainly(text):
    return text.translate({0x2061: "", 0x2062: "", 0xA0: " ", 0x202F: " "})


def words(markup):
    return plainly("".join(parsed(markup.replace("</div>", "\n</div>")).itertext())).strip()


def labels(svg):
    return [plainly("".join(text.itertext())) for text in parsed(svg).iterfind(".//{*}text")]
