import csv
import io
import json
import re
import stat
from zipfile import ZipFile

from marking.assignments.setup import releasing
from marking.gradebook import hand_marks
from marking.gradebook.regrades import batches, switching
from tests.support.classroom import signed_in
from tests.support.courses.term import NUMBER, PLANTED, SKETCH, hand_in


def downloaded(client, url="/your-data.zip"):
    reply = client.get(url)
    assert reply["Content-Disposition"].startswith("attachment")
    with ZipFile(io.BytesIO(b"".join(reply.streaming_content))) as zipped:
        return {name: zipped.read(name) for name in zipped.namelist()}


def table(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def totals_in(files):
    return [(row["Mode"], row["Mark"], row["Note"]) for row in table(files["marks.csv"])]


def test_a_student_gets_their_work_and_sketches(room):
    files = downloaded(room.leavers_browser)
    account, (homework, _) = json.loads(files["account.json"]), json.loads(files["work.json"])
    places = [(c["course"], c["student_number"], c["removed"]) for c in account["courses"]]
    assert places == [("CE301 Steel", NUMBER, False), ("Timber", "", True)]
    assert homework["extensions"][0]["reason"] == f"{PLANTED} illness"
    [identity], [token] = account["identities"], account["api_tokens"]
    assert identity["lms_courses"] == [{"course": "Steel in the LMS", "state": "listed"}]
    assert [sent["assignment"] for sent in identity["marks_sent"]] == [homework["title"]]
    assert (token["name"], len(token)) == (f"{PLANTED} laptop", 3)
    [attempt] = homework["questions"]
    [try_] = attempt["submissions"]
    assert attempt["givens"]["b"] == "130 mm"
    assert files[try_["sketches"]["holes"]] == SKETCH
    assert try_["queries"][0]["reply"] == f"{PLANTED} reply"
    rows = [row for row in table(files["answers.csv"]) if row["Mark"]]
    assert {row["Step"]: (row["Answer"], row["Mark"]) for row in rows} == {
        "N_Ed": ("191", "0.5"),
        "N_Rd": ("357.5", "1"),
        "utilisation": ("0.534", "0.5"),
        "adequate": ("yes", "1"),
        "holes": (f"{PLANTED} χ ≤ 1 🙂", "3"),
    }
    everything = re.sub(rb"\d\d:\d\d:[\d.]+", b"", b"".join(files.values()))
    # The keys of the two steps that they had wrong, the classmate, and the password's hash.
    for secret in ("271.", "0.759", "stayer", room.leaver.password, "seed"):
        assert secret.encode() not in everything


def test_an_exam_shows_nothing_of_its_marks_until_release(room):
    paper = room.leaver.attempts.filter(question=room.exam).last().latest_submission()
    before = downloaded(room.leavers_browser)
    hand_marks.override(paper, "N_Ed", 1, "Generous", room.lecturer)
    assert downloaded(room.leavers_browser) == before
    assert totals_in(before) == [("homework", "6", ""), ("exam", "", "not released")]
    exam = json.dumps(json.loads(before["work.json"])[1])
    assert "191" in exam
    assert not any(word in exam for word in ("outcome", "feedback", "givens", "score"))

    administrator, url = signed_in(room.administrator), f"/student-data/{room.leaver.pk}/data.zip"
    assert downloaded(administrator, url) == before
    assert totals_in(downloaded(administrator, f"{url}?unreleased=on"))[1] == ("exam", "4", "")
    releasing.release(room.exam.assignment, room.lecturer)
    assert totals_in(downloaded(room.leavers_browser))[1] == ("exam", "4", "")


def test_a_regrade_that_is_only_proposed_does_not_show(room):
    before, rules = downloaded(room.leavers_browser), {"follow_through_percent": 0}
    batches.run(switching.start(room.homework.assignment, room.lecturer, "Why", rules=rules))
    assert downloaded(room.leavers_browser) == before


def test_an_answer_stays_text_and_may_be_waiting(room):
    hand_in(room.homework, room.stayer, {"N_Ed": "=1+1"}, marked=False)
    rows = table(downloaded(room.stayers_browser)["answers.csv"])
    assert [(row["Answer"], row["Mark"]) for row in rows if row["Try"] == "2"] == [("'=1+1", "")]


def test_the_command_writes_a_private_file(room, stepmark, tmp_path):
    path = tmp_path / "data.zip"
    assert stepmark("export-student", "stayer", path, "--unreleased").status == 0
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    with ZipFile(path) as zipped:
        assert [row["Mark"] for row in table(zipped.read("marks.csv"))] == ["7", "5"]
    assert "exists" in stepmark("export-student", "stayer", path).refusal
