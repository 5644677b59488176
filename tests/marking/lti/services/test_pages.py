from django.db import connection
from django.test.utils import CaptureQueriesContext

from marking.courses.models import User
from marking.lti.models import Delivery, Listing
from marking.records.personal.erasure import erase
from tests.support.classroom import set_tie
from tests.support.courses.marked_class import Class


def test_the_tabs_show_only_to_a_lecturer_of_a_connected_course(room):
    def tabs(client, assignment):
        pages = (client.get(each.get_absolute_url()) for each in (assignment.course, assignment))
        return [">LMS</a>" in page.text for page in pages]

    assert tabs(room.browser, room.assignment) == [True, True]
    assert tabs(room.browser, set_tie(room.course, mode="practice").assignment) == [True, False]
    assert tabs(room.staff(), room.assignment) == [False, False]
    apart = Class()
    lecturer = apart.client("other", "lecturer")
    assert tabs(lecturer, apart.assignment) == [False, False]
    assert "not connected" in lecturer.post(f"/courses/{apart.course.pk}/lms/", follow=True).text


def test_another_courses_lecturer_is_not_told_of_this_ones_lms(room):
    room.hand_in("ann")
    room.lms.server.is_down = True
    room.sweep()
    assert "Learn" in room.page("/status/")
    assert "Learn" not in Class().client("other", "lecturer").get("/status/").text


def test_resending_names_a_student_of_the_course(room):
    stranger = Class().user("stranger")
    for student in (stranger.pk, room.lecturer.pk, "", "x", "9" * 30):
        assert room.browser.post(room.marks_url, {"student": student}).status_code == 404


def test_the_pages_are_paged_and_searched_in_a_fixed_number_of_queries(room, monkeypatch):
    monkeypatch.setattr("marking.common.paging.PAGE_SIZE", 4)

    def queries(*names):
        for name in names:
            room.hand_in(name)
            room.user(f"unlisted-{name}")
        room.sync()
        with CaptureQueriesContext(connection) as made:
            assert "Sent" in room.page()
            assert "Not matched" in room.page(room.class_url)
        return len(made)

    assert queries("a") == queries(*"bcde")
    assert list(room.states(page=2)) == ["e", "unlisted-a", "unlisted-b", "unlisted-c"]
    assert list(room.states(q="unlisted-d")) == ["unlisted-d"]
    assert "No student matches" in room.page(q="\0", page="x")
    assert "5 to 5 of 5" in room.page(room.class_url, page=2)


def test_the_lmss_words_stay_text(room):
    room.context.title = room.platform.name = markup = "<img src=x>"
    room.context.save()
    room.platform.save()
    room.hand_in("ann")
    User.objects.filter(username="ann").update(first_name=markup)
    room.lms.server.is_down = True
    room.sync()
    for url in (room.marks_url, room.class_url, "/status/"):
        page = room.browser.get(url).text
        assert "&lt;img src=x&gt;" in page
        assert markup not in page


def test_erasing_a_student_leaves_no_record_of_what_was_sent(room):
    ann = room.hand_in("ann").attempt.student
    room.sync()
    assert (Delivery.objects.count(), Listing.objects.count()) == (1, 2)
    erase(ann, None)
    assert (Delivery.objects.count(), Listing.objects.count()) == (0, 1)
