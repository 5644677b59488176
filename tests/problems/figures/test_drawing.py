import re
from itertools import pairwise

import pytest

from checks.errors import InputError
from problems.library import find_problem, library_names
from problems.sheets import question_sheet, solution_figures
from tests.problems.figures.test_loading import BEAM
from tests.problems.typeset import bar, labels, library, parsed, plainly


def drawn(name, **settings):
    return [figure.svg for figure in question_sheet(library(name, **settings)).figures]


def test_a_beam_is_to_scale_and_dimensioned_by_its_givens():
    beam, _ = drawn("beam-ltb", a="2", L="5")
    texts = parsed(beam).iterfind(".//{*}text")
    xs = {"".join(text.itertext()): float(text.get("x")) for text in texts}
    ab, bc, cd = (xs[right] - xs[left] for left, right in pairwise("ABCD"))
    assert (bc / ab, cd / ab) == pytest.approx((2.5, 1), rel=0.01)
    assert [label for label in labels(beam) if label.endswith(" m")] == ["2 m", "5 m", "2 m"]


def test_a_section_is_dimensioned_as_the_tables_have_it():
    _, section = drawn("beam-ltb", section="IPE 300")
    assert {"h = 300 mm", "b = 150 mm", "tw = 7.1 mm", "tf = 10.7 mm", "y", "z"} <= {
        *labels(section)
    }


def test_the_floor_and_bearings_follow_their_givens():
    plan, _, bearings = drawn("web-bearing", spacing="1.3", W="2500", column="UC 203x203x46")
    assert {"w = 2.6 m", "1.3 m", "4.5 m", "W = 2500 kN"} <= {*labels(plan)}
    assert {"UC 203×203×46", "UC 254×254×73", "RA", "PC"} <= {*labels(bearings)}


@pytest.mark.parametrize("bolts", [1, 2, 3, 10])
def test_a_joint_has_its_bolts_and_a_pitch_between_each_two(bolts):
    joint, _ = drawn("truss-angles", tie_bolts=str(bolts), strut_bolts="4", p_1="70")
    assert len(parsed(joint).findall(".//{*}circle")) == bolts + 4
    assert labels(joint).count("p1 = 70 mm") == bolts - 1


def test_a_figure_is_an_image_with_its_description_and_an_authors_words_stay_text():
    text = BEAM.replace("It is", 'It is "<b>"').replace("name: A", "name: <a>&")
    (figure,) = question_sheet(bar(text)).figures
    (svg,) = parsed(figure.svg)
    assert svg.get("role") == "img"
    assert svg.get("aria-label") == figure.description
    assert plainly(figure.description) == 'It is "<b>" 120.125 mm long.'
    assert "<a>&" in labels(figure.svg)


@pytest.mark.parametrize("after", ["b*t/(t - t)", "inf", "0", "-b"])
def test_a_length_that_cannot_be_drawn_still_gives_a_figure(after):
    (figure,) = question_sheet(bar(BEAM.replace("after: b", f"after: {after}"))).figures
    assert {"A", "B"} <= {*labels(figure.svg)}


@pytest.mark.parametrize("name", library_names())
def test_values_far_outside_the_ranges_give_a_figure_of_a_sane_size(name):
    inputs = find_problem(name).graph.inputs
    tried = 0
    for given in (given for given, about in inputs.items() if about.unit.text or "bolts" in given):
        for value in ("0", "-1", "1e-9", "1e9"):
            try:
                variant = library(name, **{given: value})
            except InputError:
                continue
            tried += 1
            for figure in (*question_sheet(variant).figures, *solution_figures(variant)):
                assert not re.search(r'[", -](nan|inf)\b', figure.svg)
                _, _, width, height = map(float, parsed(figure.svg)[0].get("viewBox").split())
                assert 0 < height < 900, (given, value)
                assert 360 <= width < 900, (given, value)
    assert tried > 40


def figure_of(keys):
    (figure,) = question_sheet(bar(f"figures: [{{caption: a, description: a, {keys}}}]")).figures
    return figure.svg


def test_a_rectangle_is_in_proportion():
    svg = figure_of("kind: rectangle, width: third, depth: b")
    right, down = map(float, parsed(svg).find(".//{*}polygon").get("points").split()[2].split(","))
    assert down / right == pytest.approx(3, rel=0.01)
    assert {"third = 40.04 mm", "b = 120.125 mm"} <= {*labels(svg)}
