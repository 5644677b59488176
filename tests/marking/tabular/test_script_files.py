import io
from datetime import date

import pytest

from checks.errors import InputError
from marking.tabular.script_files import ScriptFile, ScriptRow
from tests.support.sample_files import saved, workbook

STEPS = ["F_cr", "f_cr", "M_Ed"]


def script_file(content, decimal="point"):
    raw = content.encode() if isinstance(content, str) else saved(content)
    return ScriptFile(io.BytesIO(raw), STEPS, decimal)


def test_a_row_is_a_script_and_its_seed_is_optional():
    assert list(script_file("student,seed,M_Ed\n007,12,5 kNm\ns2,,\ns3,8.0,6\n")) == [
        ScriptRow(2, "007", 12, {"M_Ed": "5 kNm"}),
        ScriptRow(3, "s2", None, {"M_Ed": ""}),
        ScriptRow(4, "s3", 8, {"M_Ed": "6"}),
    ]


def test_headings_may_be_in_another_case():
    assert list(script_file("M_ED,Seed,STUDENT\n5,1,s1\n")) == [
        ScriptRow(2, "s1", 1, {"M_Ed": "5"})
    ]


def test_a_heading_may_have_a_space_for_an_underscore():
    assert next(iter(script_file("student,M Ed\ns1,5\n"))).answers == {"M_Ed": "5"}


def test_an_exact_heading_wins():
    scripts = script_file("student,m_ed,M_Ed,f_cr,F_cr\ns1,1,2,3,4\n")
    assert next(iter(scripts)).answers == {"M_Ed": "2", "f_cr": "3", "F_cr": "4"}
    assert scripts.notes == ["ignoring the unknown column `m_ed`"]


def test_an_unknown_column_is_noted_with_the_likely_step():
    assert script_file(",student,MEd\n0,s1,5\n").notes == [
        "ignoring column 1, which has no heading",
        "ignoring the unknown column `MEd`; did you mean `M_Ed`?",
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,M_Ed\ns1,5\n", "no column is headed `student`; the header starts with `name` and"),
        ("student,M_Ed,M_Ed\ns1,5,6\n", "columns 2 and 3 are both `M_Ed`"),
        ("student,m_ed,M_ED\ns1,5,6\n", "columns 2 and 3 are both `M_Ed`"),
        ("student,F_CR\ns1,5\n", "`F_CR` could be `F_cr` or `f_cr`"),
        ("student,M_Ed\ns1,5\n ,6\n", "row 3 has answers but no student"),
        ("student,seed\ns1,1\ns2,seven\n", "row 3: the seed `seven`"),
        ("student,seed\ns1,-1\n", "row 2: the seed `-1`"),
        ("student,seed\ns1,1.5\n", "row 2: the seed `1.5`"),
        ("student,seed\ns1,1.000\n", "row 2: the seed `1.000`"),
        ("student,seed\ns1,9999999999999999\n", "row 2: the seed"),
        ("student,M_Ed\ns1,03/02/2026\n", "row 2: .* `M_Ed` a date"),
        ("student,M_Ed\ns1,2026-02-03\n", "row 2: .* `M_Ed` a date"),
        (workbook(["student", "M_Ed"], ["s1", date(2026, 2, 3)]), "row 2: .* `M_Ed` a date"),
    ],
)
def test_what_cannot_be_read_for_certain_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        list(script_file(content))


def test_a_date_in_an_unknown_column_does_no_harm():
    book = workbook(["student", "handed in", "M_Ed"], [20240117, date(2026, 2, 3), 5])
    assert list(script_file(book)) == [ScriptRow(2, "20240117", None, {"M_Ed": "5"})]
