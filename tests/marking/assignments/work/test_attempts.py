import pytest

from marking.assignments.work.attempts import open_attempt, start_next_attempt
from tests.support.classroom import THREE_VARIANTS, enrol, set_tie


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


@pytest.mark.parametrize("modes", [("practice", "exam"), ("homework", "practice")])
def test_a_student_shares_new_givens_rather_than_meet_their_own_again(db, modes):
    course = set_tie().assignment.course
    student, met = enrol(course, "student"), []
    earlier, later = (set_tie(course, THREE_VARIANTS, False, mode=mode) for mode in modes)
    for _ in range(2):
        met.append(start_next_attempt(earlier, student).variant.givens["b"])
    widths(later, 3)
    met.append(open_attempt(later, student).variant.givens["b"])
    assert sorted(met) == ["120 mm", "130 mm", "140 mm"]
