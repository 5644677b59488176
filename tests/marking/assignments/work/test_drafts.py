import pytest

from tests.support.classroom import RIGHT, Tab


def test_a_saved_answer_is_there_after_a_reload(tab):
    assert (
        tab.save({"N_Ed": " 27 ", "adequate": "no", "holes": "\r\nfirst\r\nsecond"}).status_code
        == 200
    )
    page = tab.page()
    assert 'value=" 27 "' in page
    assert 'value="no" autocomplete="off" checked' in page
    assert ">\n\nfirst\nsecond</textarea>" in page


def test_a_save_says_how_each_number_is_read(tab):
    readings = tab.save({"N_Ed": "271350 N", "N_Rd": "1,234"}).json()["readings"]
    assert readings["N_Ed"] == {"ok": True, "message": "read as 271.35 kN"}
    assert not readings["N_Rd"]["ok"]
    assert readings["N_Rd"]["message"].startswith("“1,234” could mean")


def test_the_decimal_mark_is_kept_for_the_student(tab, student):
    reply = tab.save({"N_Ed": "1,234"}, decimal_mark="comma").json()
    assert reply["readings"]["N_Ed"] == {"ok": True, "message": "read as 1,234 kN"}
    student.refresh_from_db()
    assert student.decimal_mark == "comma"


def test_a_late_save_neither_replaces_a_later_one_nor_blames_another_tab(tab):
    tab.save({"N_Ed": "271"}, sequence=2)
    assert tab.save({"N_Ed": "2"}, sequence=1).json()["error"] == ""
    assert tab.draft() == {"N_Ed": "271"}


def test_a_submission_that_a_later_save_has_passed_is_stored_as_it_was_sent(tab):
    tab.save({"N_Ed": "later"}, sequence=2)
    assert tab.submit(RIGHT, sequence=1).status_code == 200
    assert tab.attempt.submissions.get().answers == RIGHT
    assert tab.draft() == {"N_Ed": "later"}


def test_an_old_page_without_scripts_is_told_that_it_was_not_saved(tab):
    tab.save({"N_Ed": "271"}, sequence=2)
    reply = tab.save({"N_Ed": "272"}, sequence=1, headers={})
    assert reply.status_code == 409
    assert 'value="272"' in reply.text


def test_a_stale_tab_cannot_replace_newer_work_however_often_it_saves(tab, student, question):
    Tab(student, question).save({"N_Ed": "new"})
    assert [tab.save({"N_Ed": "old"}).status_code for _ in range(3)] == [409] * 3
    assert tab.draft() == {"N_Ed": "new"}


def test_a_stale_tab_can_choose_to_keep_its_own(tab, student, question):
    Tab(student, question).save({"N_Ed": "other"})
    revision = tab.save({"N_Ed": "mine"}).json()["revision"]
    assert tab.save({"N_Ed": "mine"}, base=revision).status_code == 200
    assert tab.draft() == {"N_Ed": "mine"}


def test_a_stale_tab_is_warned_before_it_submits_and_leaves_the_draft_alone(tab, student, question):
    Tab(student, question).save({"N_Ed": "new"})
    assert "another tab" in tab.submit(RIGHT).text
    assert not tab.attempt.submissions.exists()
    tab.submit(RIGHT, confirmed="yes")
    assert tab.attempt.submissions.get().answers == RIGHT
    assert tab.draft() == {"N_Ed": "new"}


def test_too_long_an_answer_is_refused_and_not_cut_short(tab):
    tab.save({"holes": "short"})
    reply = tab.save({"holes": "x" * 20_001})
    assert reply.status_code == 413
    assert "longer than 20,000 characters" in reply.json()["error"]
    assert tab.draft() == {"holes": "short"}


@pytest.mark.parametrize(
    "fields", [{"writer": "x"}, {"base": "9" * 30}, {"sequence": 0}, {"decimal_mark": "dot"}]
)
def test_a_malformed_save_is_refused(tab, fields):
    assert tab.save({"N_Ed": "1"}, **fields).status_code == 400
    assert tab.draft() == {}
