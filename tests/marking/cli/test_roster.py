import json

from tests.support.sample_files import ROSTERS


def test_json_has_null_for_what_the_file_lacks(stepmark):
    lines = stepmark("roster", ROSTERS / "canvas.csv", "--json").objects
    assert len(lines) == 4
    assert lines[0] == {
        "id": "0012345",
        "username": "zexample",
        "email": None,
        "name": "Zoë Example",
    }


def test_people_get_a_table_and_what_was_assumed(stepmark):
    status, out, err = stepmark("roster", ROSTERS / "moodle-german-excel.csv")
    assert status == 0
    assert "5 U2200418K ana@example.edu Ana María de Demo 4 students" in " ".join(out.split())
    assert "Windows-1252" in err


def test_bad_rows_fail_the_command_on_one_line_after_the_good_ones(stepmark, tmp_path):
    (file := tmp_path / "list.csv").write_text("Email\nzoe@example.edu\nmax@\nana")
    status, out, err = stepmark("roster", file, "--json")
    assert (status, json.loads(out)["email"]) == (2, "zoe@example.edu")
    [line] = err.splitlines()
    assert "row 3: `max@`" in line
    assert "row 4: `ana`" in line


def test_an_unusable_file_is_refused(stepmark, tmp_path):
    assert "No such file" in stepmark("roster", tmp_path / "list.csv").refusal
    (tmp_path / "list.csv").write_text("")
    assert "list.csv`: the file is empty" in stepmark("roster", tmp_path / "list.csv").refusal
