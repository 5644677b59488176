import json

from tests.support.problems.problem_files import TIE_BAR


def test_a_sound_problem_exits_with_0_and_shows_its_figures(stepmark):
    result = stepmark("validate", TIE_BAR)
    assert result.status == 0
    assert all(words in result.out for words in ("no faults", "draws rejected", "N_Rd", "adequate"))


def test_a_file_that_does_not_load_is_a_fault_and_the_rest_are_still_checked(stepmark, tmp_path):
    broken = tmp_path / "broken.yaml"
    broken.write_text(TIE_BAR.read_text().replace("b*t*f_y", "b*t*fy"))
    result = stepmark("validate", broken, TIE_BAR, "--json")
    assert result.status == 1
    lines = [json.loads(line) for line in result.out.splitlines()]
    assert [line["ok"] for line in lines] == [False, True]
    [fault] = lines[0]["faults"]
    assert (fault["line"], "did you mean `f_y`" in fault["message"]) == (23, True)


def test_a_missing_file_is_bad_input(stepmark):
    result = stepmark("validate", TIE_BAR, "nowhere.yaml")
    assert (result.status, result.out, len(result.err.splitlines())) == (2, "", 1)
