"""What earlier releases stored still opens. Read tests/data/releases/README.md first."""

import json
from pathlib import Path

import pytest

from marking.assignments.models import Attempt, Marking
from marking.assignments.tasks import judge
from marking.courses.models import User
from marking.records.backups.restoring import restore
from marking.site.settings import PASSWORD_HASHERS
from problems.files import load_problem
from problems.sheets import question_sheet, solution_lines
from problems.variants import make_variant
from tests.support.classroom import signed_in
from tests.support.database_state import every_key, every_mark, keys_of

RELEASES = sorted(
    path.parent for path in Path(__file__).parents[2].glob("data/releases/*/backup.zip")
)
PROBLEMS = [path for release in RELEASES for path in sorted(release.glob("problems/*.yaml"))]


def nearly(keys):
    """Another platform's sine or power may differ in the last place."""
    return {
        step: pytest.approx(key, rel=1e-12) if isinstance(key, float) else key
        for step, key in keys.items()
    }


def test_none_is_missing():
    assert (RELEASES[0].name, len(PROBLEMS) >= 10) == ("0.1", True)


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_a_backup_gives_the_marks_and_keys_that_it_had(transactional_db, settings, release):
    settings.PASSWORD_HASHERS = PASSWORD_HASHERS
    restore(release / "backup.zip")
    stored, keys = json.loads((release / "marks.json").read_text()), every_key()
    assert every_mark() == stored["marks"]
    assert keys.keys() == stored["keys"].keys()
    for attempt, then in stored["keys"].items():
        assert keys[attempt] == {"givens": then["givens"], "keys": nearly(then["keys"])}

    for marking in Marking.objects.filter(status="marked"):
        score = marking.score
        assert (bool(judge(marking)), marking.score) == (True, score), "a regrade would move it"
    lecturer = User.objects.get(username="lecturer")
    assert lecturer.check_password("placeholder-password")
    client = signed_in(lecturer)
    scripts = {attempt.question_id: attempt.get_absolute_url() for attempt in Attempt.objects.all()}
    for url in ("/courses/1/gradebook/", "/courses/1/audit/", *scripts.values()):
        assert client.get(url).status_code == 200


@pytest.mark.parametrize("path", PROBLEMS, ids=lambda path: f"{path.parts[-3]}-{path.stem}")
def test_a_problem_file_gives_the_givens_and_keys_that_it_had(path):
    stored = json.loads((path.parents[1] / "keys.json").read_text())
    problem = load_problem(path.read_text(encoding="utf-8"), path.stem)
    for seed in (None, 1, 2026):
        variant, then = make_variant(problem, seed), stored[f"{path.stem} {seed or 'defaults'}"]
        assert (variant.givens, keys_of(variant)) == (then["givens"], nearly(then["keys"]))
    assert {step.id for part in question_sheet(variant).parts for step in part.steps} == set(
        solution_lines(variant)
    )
