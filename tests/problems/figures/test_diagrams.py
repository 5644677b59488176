"""Shear-force and bending-moment diagrams, against statics worked by hand."""

import re

import pytest

from checks.documents import FileError
from problems.library import find_problem, library_names
from problems.sheets import question_sheet, solution_figures
from tests.support.problems.typeset import bar, labels, library, parsed, plainly


def beam(*points, uniform=""):
    named = (f"{{name: {name}, {point}}}" for name, point in zip("ABCD", points, strict=False))
    figure = "kind: beam, caption: a, description: a, diagrams: true"
    figure += f", uniform: {uniform}" * bool(uniform) + f", points: [{', '.join(named)}]"
    return bar("figures: [{" + re.sub(r"(-?\d+) (k?N(?:/m)?|m)\b", r"'\1[\2]'", figure) + "}]")


def described(variant):
    return [plainly(f.description).partition(": ")[2][:-1] for f in solution_figures(variant)]


@pytest.mark.parametrize(
    ("points", "uniform", "shear", "moment"),
    [
        # R_A = 30·4/6, and M = Pab/L.
        (
            ["support: pin", "after: 2 m, load: 30 kN", "after: 4 m, support: roller"],
            "",
            "20 kN from A to B; −10 kN from B to C",
            "0 kNm at A; 40 kNm at B; 0 kNm at C",
        ),
        # wL/2 and wL²/8.
        (
            ["support: pin", "after: 6 m, support: roller"],
            "10 kN/m",
            "30 kN just right of A; −30 kN just left of B",
            "0 kNm at A; 45 kNm at 3 m from the left end; 0 kNm at B",
        ),
        # Half the span loaded: 3wL/8, and 9wL²/128 at 3L/8.
        (
            ["support: pin", "after: 4 m, uniform: 16 kN/m", "after: 4 m, support: roller"],
            "",
            "48 kN just right of A; −16 kN just left of B; −16 kN from B to C",
            "0 kNm at A; 72 kNm at 3 m from the left end; 64 kNm at B; 0 kNm at C",
        ),
        # An overhang: R_B = 12·8/6.
        (
            ["load: 12 kN", "after: 2 m, support: pin", "after: 6 m, support: roller"],
            "",
            "−12 kN from A to B; 4 kN from B to C",
            "0 kNm at A; −24 kNm at B; 0 kNm at C",
        ),
        # Cantilevers each way: PL + wL²/2.
        (
            ["support: fixed", "after: 3 m, load: 5 kN"],
            "2 kN/m",
            "11 kN just right of A; 5 kN just left of B",
            "−24 kNm at A; 0 kNm at B",
        ),
        (
            ["load: 5 kN", "after: 3 m, support: fixed"],
            "2 kN/m",
            "−5 kN just right of A; −11 kN just left of B",
            "0 kNm at A; −24 kNm at B",
        ),
        # A load on a support goes straight into it, and a reaction there is only a label.
        (
            [
                "support: pin, load: 9 kN, reaction: 7 kN",
                "after: 1 m, reaction: 100 N",
                "after: 1 m, support: roller",
            ],
            "",
            "−50 N from A to B; 50 N from B to C",
            "0 Nm at A; −50 Nm at B; 0 Nm at C",
        ),
    ],
)
def test_the_principal_values(points, uniform, shear, moment):
    variant = beam(*points, uniform=uniform)
    assert described(variant) == [shear, moment]
    for figure, values in zip(solution_figures(variant), (shear, moment), strict=True):
        numbers = [n for n in re.findall(r"(\S+) k?N", values) if n != "0"]
        assert sorted(text for text in labels(figure.svg) if not text.isalpha()) == sorted(numbers)


def test_positive_shear_is_drawn_above_the_axis_and_sagging_below():
    variant = beam("support: pin", "after: 6 m, support: roller", uniform="10 kN/m")
    shear, moment = (
        [
            float(point.split(",")[1])
            for point in parsed(figure.svg).find(".//{*}polygon").get("points").split()
        ]
        for figure in solution_figures(variant)
    )
    assert shear[1] == -shear[2] < 0
    assert min(moment) == 0 < max(moment)


def test_a_load_that_is_a_key_has_its_value_in_the_solution_alone():
    # N_Rd = 330.34 kN, and so the uniform load is 33.03 kN/m.
    figure = (
        "{kind: beam, caption: a, description: a, diagrams: true, uniform: w,"
        " points: [{support: fixed}, {after: '1[m]', load: N_Rd}]}"
    )
    variant = bar(f"  - {{id: w, formula: 'N_Rd/10[m]', unit: kN/m}}\nfigures: [{figure}]")
    (question,) = question_sheet(variant).figures
    assert sorted(labels(question.svg)) == ["1 m", "Npl,Rd", "w"]
    assert {"363.4", "330.3"} == set(labels(solution_figures(variant)[0].svg))


@pytest.mark.parametrize("point", ["after: -2 m", "after: 0 m", "after: 2 m, load: N/(t - t)*t"])
def test_a_beam_that_cannot_be_worked_out_has_no_diagrams(point):
    point = point.replace("N/", "f_y*b*t/")
    assert solution_figures(beam("support: pin", f"{point}, support: roller")) == []


@pytest.mark.parametrize(
    ("supports", "cause"),
    [
        (("pin", "pin", "roller"), "`diagrams` needs two supports"),
        (("fixed", "", "roller"), "`diagrams` needs two supports"),
        (("pin", "", ""), "`diagrams` needs two supports"),
        (("", "fixed", ""), "only an end of a beam can be `fixed`"),
    ],
)
def test_a_beam_that_statics_cannot_solve_is_refused(supports, cause):
    first, *rest = (f"support: {kind}" if kind else "load: 1 kN" for kind in supports)
    with pytest.raises(FileError, match=cause):
        beam(first, *(f"after: 1 m, {point}" for point in rest))


@pytest.mark.parametrize("name", [n for n in library_names() if solution_figures(library(n))])
def test_a_library_diagram_peaks_at_the_problems_own_moment(name):
    assert "M_Ed" in find_problem(name).graph.sorts
    for seed in range(10):
        variant = library(name, seed)
        moments = re.findall(r"([\d. ]+) kNm", described(variant)[1])
        peak = max(float(moment.replace(" ", "")) for moment in moments)
        assert peak * 1e6 == pytest.approx(variant.solution.values["M_Ed"], rel=1e-3)
