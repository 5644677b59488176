import pytest

from marking.assignments.attempts import open_attempt
from tests.marking.assignments.classroom import THREE_VARIANTS, enrol, set_tie


def widths(question, count):
    students = [enrol(question.assignment.course, f"s{n}") for n in range(count)]
    return [open_attempt(question, student).variant.givens["b"] for student in students]


def test_students_get_different_variants_until_there_are_none_left(db):
    drawn = widths(set_tie(text=THREE_VARIANTS, same_givens=False), 5)
    assert sorted(drawn[:3]) == ["120 mm", "130 mm", "140 mm"]
    assert set(drawn[3:]) <= set(drawn[:3])


def test_fixed_givens_are_the_defaults_for_everyone(db):
    assert widths(set_tie(), 3) == ["130 mm"] * 3


def test_a_student_keeps_their_variant(db):
    question = set_tie(same_givens=False)
    student = enrol(question.assignment.course, "student")
    attempt = open_attempt(question, student)
    assert open_attempt(question, student) == attempt
    with pytest.raises(TypeError, match="cannot be changed"):
        attempt.save()
