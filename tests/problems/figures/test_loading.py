import re
from pathlib import Path

import pytest

from checks.documents import FileError
from problems.figures.kinds import KINDS
from problems.files import load_problem
from problems.sheets import question_sheet
from problems.variants import make_variant
from tests.support.problems.typeset import BAR, BEAM, bar, labels

MANUAL = (Path(__file__).parents[3] / "docs/figures.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("right", "wrong", "cause"),
    [
        ("kind: beam", "kind: baem", "no kind of figure `baem`; did you mean `beam`?"),
        ("kind: beam", "sort: beam", "a figure needs a `kind`"),
        ("after: b", "after: f_y", "is a stress or pressure, where a length is needed"),
        ("after: b", "after: bb", "unknown name `bb`"),
        ("after: b", "after: 2*", "cannot read the formula"),
        ("after: b", "after: N_Rd/(t*f_y)", "would give away the answer to `N_Rd`"),
        ("load: N_Rd", "load: 2*N_Rd", "would give away the answer to `N_Rd`"),
        ("load: N_Rd", "laod: N_Rd", "unknown key `laod`; did you mean `load`?"),
        ("support: pin", "support: glue", "should be 'pin', 'roller' or 'fixed'"),
        ("A bar", "A bar for {spare}", "would give away the answer to `N_Rd`"),
        ("{b} long", "{N_Rd} strong", "would give away the answer to `N_Rd`"),
    ],
)
def test_a_fault_names_its_line(right, wrong, cause):
    text = BAR + BEAM.replace(right, wrong)
    with pytest.raises(FileError, match=re.escape(cause)) as caught:
        load_problem(text, "bar")
    assert wrong in text.splitlines()[caught.value.place.line - 1]


def test_every_point_but_the_first_needs_a_distance():
    with pytest.raises(FileError, match="every point but the first needs `after`"):
        bar(BEAM.replace("after: b, ", ""))


@pytest.mark.parametrize(
    ("section", "cause"), [("section", "not a section of the shape"), ("b", "a section is needed")]
)
def test_a_section_must_be_of_the_right_shape(section, cause):
    figure = f"{{kind: angle-pair, caption: a, description: a, gap: t, section: {section}}}"
    with pytest.raises(FileError, match=cause):
        bar(f"figures: [{figure}]")


@pytest.mark.parametrize(
    ("load", "label"), [("N_Rd", "Npl,Rd"), ("spare", "spare"), ("'2500[N]'", "2500 N")]
)
def test_a_load_shows_its_value_unless_that_is_a_key(load, label):
    (figure,) = question_sheet(bar(BEAM.replace("N_Rd", load))).figures
    assert sorted(labels(figure.svg)) == sorted(["A", "B", "b", "120.125 mm", label])


def test_the_manual_covers_every_kind_and_its_example_draws():
    assert re.findall(r"^### `(.+)`$", MANUAL, re.MULTILINE) == KINDS
    example = re.search(r"```yaml\n(.*?)```", MANUAL, re.DOTALL)[1]
    (figure,) = question_sheet(make_variant(load_problem(example, "example"))).figures
    assert {"F = 12 kN", "RA", "2 m"} <= set(labels(figure.svg))
