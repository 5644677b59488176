"""Which column of the LMS's gradebook is filled."""

from types import SimpleNamespace

import pytest

from marking.lti import deep_links
from tests.support.classroom import set_tie
from tests.support.lms.connected import SCOPES
from tests.support.lms.web import Reply, as_json


@pytest.fixture
def bare(connect):
    """Its link names no column, and Ann has 5 marks."""
    room = connect(link=False)
    room.link("link")
    room.hand_in("ann")
    return room


def test_nothing_is_sent_for_work_that_no_link_leads_to(connect):
    room = connect(link=False)
    room.hand_in("ann")
    assert "No link in an LMS leads to this assignment" in room.press()
    assert room.lms.paths == []


def test_a_column_is_made_once_even_if_the_reply_is_lost(bare):
    def lose_the_reply(request):
        reply = bare.lms.usual_answer(request)
        return Reply("", 504) if request.method == "POST" else reply

    bare.lms.on("columns#", lose_the_reply)
    bare.lie_idle()
    [column] = bare.there.columns
    assert (column.item["label"], column.item["scoreMaximum"]) == ("Sheet 1", 8)
    assert column.marks == {"ann": 5}


@pytest.mark.parametrize("by", ["link", "deep link"])
def test_an_existing_column_is_found_on_a_later_page(bare, by):
    for number in range(3):
        bare.add_column(resourceId=f"other-{number}")
    picked = deep_links._link(bare.assignment, SimpleNamespace(accepts_column=True), "")
    item = {"resourceLinkId": "link"} if by == "link" else picked["lineItem"]
    column = bare.add_column(**item | {"scoreMaximum": 100})
    bare.sweep()
    assert (column.marks, len(bare.there.columns)) == ({"ann": 62.5}, 4)


def test_no_column_is_made_without_leave(bare):
    bare.context.grade_scopes = SCOPES[:1]
    bare.context.save()
    bare.sweep()
    assert "Stepmark may not make one" in bare.page()
    column = bare.add_column()
    bare.link("link", column)
    bare.sweep(seconds=6)
    assert column.marks == {"ann": 5}


def test_a_bad_list_of_columns_is_named_and_no_mark_goes_to_another_host(bare):
    elsewhere = f"http://localhost:{bare.lms.server.server_port}/columns/0"
    for reply, words in [
        (as_json({}), "not in the form"),
        (as_json([7]), "not in the form"),
        (as_json([{"resourceLinkId": "link"}]), "not in the form"),
        (as_json([{"resourceLinkId": "link", "id": elsewhere}]), "points to another host"),
        (Reply("[]", 200, {"Link": "<?type_id=1>; rel=next"}), "more than 20 pages"),
    ]:
        bare.lms.on("columns#", reply)
        assert words in bare.press()
    assert bare.lms.calls("scores") == 0


def test_two_links_fill_a_column_each(room):
    room.link("second", second := room.add_column())
    room.link("third")
    room.hand_in("ann")
    room.sweep()
    assert [column.marks for column in room.there.columns] == [{"ann": 5}] * 2
    assert len(second.scores) == 1


def test_a_link_that_is_pointed_at_other_work_loses_the_old_marks(room):
    room.hand_in("ann")
    room.lie_idle()
    room.link("link", room.column, set_tie(room.course).assignment)
    room.sweep()
    assert room.column.marks == {}
    assert "No link in an LMS leads" in room.page()


def test_a_column_that_no_link_names_any_longer_is_left_alone(room):
    room.sweep()
    room.link("link", new := room.add_column())
    room.hand_in("ann")
    room.sweep()
    room.context.links.all().delete()
    room.hand_in("bob")
    room.sweep()
    assert (room.column.marks, new.marks) == ({}, {"ann": 5})


def test_only_a_column_that_the_lms_has_lost_can_be_forgotten(room):
    room.link("second", room.add_column())
    room.there.columns.pop()
    room.hand_in("ann")
    room.sweep()
    assert "Learn cannot find a column" in room.page()
    kept, lost = room.assignment.lti_columns.order_by("url")
    for column in (kept, lost, lost):
        said = room.press(forget=column.pk)
    assert "cannot find" not in said
    assert "has not taken" not in said
    assert list(room.assignment.lti_columns.all()) == [kept]
