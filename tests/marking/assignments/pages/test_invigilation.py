import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from marking.courses.models import Membership, User
from tests.support.classroom import RIGHT, enrol, signed_in, text_of
from tests.support.courses.lecturing import Lecturer

pytestmark = pytest.mark.django_db


@pytest.fixture
def me():
    me = Lecturer(mode="exam", minutes=60)
    enrol(me.course, "absent")
    me.seats("blank", 1)
    me.seats("done", 30, RIGHT, finish=True)
    me.seats("overdue", 61, {"N_Ed": "1"})
    me.seats("typing", 20, {"N_Ed": "1", "N_Rd": "2", "holes": " "})
    me.course.memberships.filter(user__username="typing").update(extra_time_percent=25)
    return me


def test_staff_see_who_has_started_saved_and_submitted(me):
    page = me.reads("sittings")
    assert "5 Everyone 1 Not started 2 Sitting 1 Submitted 1 Time ran out" in page
    assert "Nothing saved 0 59 min –" in page
    # 60 minutes and a quarter more, less the 20 that have gone.
    assert "2 minutes ago 2 55 min 15 min" in page
    assert "Give back : done" in page


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ({"state": "sitting"}, ["blank", "typing"]),
        ({"state": "expired"}, ["overdue"]),
        ({"q": "TYP"}, ["typing"]),
        ({"q": "\x00", "state": "nonsense", "page": "x"}, []),
    ],
)
def test_the_list_is_filtered_and_searched(me, query, names):
    rows = me.client.get(me.url("sittings"), query).context["rows"]
    assert [member.user.username for member, _ in rows] == names


def test_an_assistant_watches_but_gives_no_time(me):
    assistant = signed_in(enrol(me.course, "assistant", "assistant"))
    page = assistant.get(me.url("sittings")).text
    assert "2 Sitting" in text_of(page)
    assert me.url("extensions") not in page
    for other in ("extensions", "edit", "release"):
        assert assistant.post(me.url(other)).status_code == 404
    student = signed_in(User.objects.get(username="typing"))
    assert student.get(me.url("sittings")).status_code == 404


def test_it_is_paged_in_a_fixed_number_of_queries(me):
    def load():
        with CaptureQueriesContext(connection) as queries:
            rows = me.client.get(me.url("sittings")).context["rows"]
        return len(queries), len(rows)

    few, _ = load()
    more = User.objects.bulk_create(User(username=f"z{number}") for number in range(120))
    Membership.objects.bulk_create(Membership(course=me.course, user=user) for user in more)
    me.seats("another", 5, RIGHT)
    assert load() == (few, 50)
