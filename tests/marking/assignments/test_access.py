import pytest

from marking.courses.models import Course
from tests.support.classroom import ONE_SLIP, RIGHT, Tab, enrol, set_tie, signed_in, text_of


def test_the_admin_is_closed_to_students_and_lecturers(tab, lecturer):
    for client in (tab.client, lecturer):
        assert client.get("/admin/courses/user/").url.startswith("/admin/login/")


def test_lecturing_one_course_gives_nothing_on_another(tab, course, question):
    assistant = enrol(course, "assistant")
    enrol(Course.objects.create(title="Timber"), "assistant", "lecturer")
    for target in (tab.attempt, question.assignment):
        assert signed_in(assistant).get(target.get_absolute_url()).status_code == 404


def test_a_student_taken_off_the_course_loses_it(tab, student):
    student.memberships.all().delete()
    assert tab.client.get(tab.url).status_code == 404
    assert tab.submit(RIGHT).status_code == 404


@pytest.mark.parametrize("tries", [None, 1])
def test_no_solution_reaches_a_student_before_release(course, student, tries):
    question = set_tie(course, tries=tries)
    tab = Tab(student, question)
    wrong = {"N_Ed": "2.7135", "N_Rd": "99", "adequate": "no"}
    replies = [tab.save(wrong), tab.submit(wrong), tab.submit(wrong, confirmed="yes"), tab.poll()]
    replies += [tab.client.get(url) for url in ("/", course.get_absolute_url(), tab.url)]
    secrets = ["271.4", "357.5", "0.759", "rupture", 'class="solution"']
    sent = "".join(reply.text for reply in replies)
    assert [secret for secret in secrets if secret in sent] == []

    question.assignment.release()
    page = tab.page()
    assert [secret for secret in secrets if secret in page] == secrets


def test_the_seed_never_reaches_a_student(course, student):
    question = set_tie(course, same_givens=False)
    tab = Tab(student, question)
    sent = tab.page() + tab.submit(ONE_SLIP).text + tab.poll().text
    question.assignment.release()
    variant = tab.attempt.variant
    assert variant.seed > 2**24
    assert str(variant.seed) not in sent + tab.page()
    assert variant.givens["G_k"] in text_of(sent).replace("\xa0", " ")
