"""A database made by a release opens with the same marks, step by step."""

import pytest

from marking.records.backups.restoring import restore
from tests.released.marks import shown_marks
from tests.released.records import ROOT, breaks, listed, read

SITES = sorted(path.parent for path in ROOT.glob("tests/data/releases/*/shown.json"))


def test_the_first_release_is_recorded():
    assert SITES[0].name == "0.1-marks"


@pytest.mark.parametrize("site", SITES, ids=lambda site: site.name)
def test_every_total_try_and_step_is_shown_as_it_was(transactional_db, site):
    restore(site / "backup.zip")
    then, now = read(site, "shown"), shown_marks()
    if found := breaks(then, now):
        pytest.fail(f"The marks of {site.name} have moved:{listed(found)}", pytrace=False)
    # Unlike an interface, marks may not gain a line, such as a new cost.
    assert {group: set(names) for group, names in now.items()} == {
        group: set(names) for group, names in then.items()
    }
