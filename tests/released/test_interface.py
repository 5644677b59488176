"""Everything that was released is still there, and means the same.

docs/public-interface.md says what that covers. If a test here fails, mend the code: the records
are never edited.
"""

import pytest

from tests.released.interface import PARTS
from tests.released.python_names import python_names
from tests.released.records import RELEASES, breaks, listed, read

#: Internal names that were dropped or changed on purpose, each with its reason. A key is
#: `module:`, `module:name` or `module:Class.member`. Nothing that the manual calls public is here.
DROPPED = {
    "marking.lti.registrations:registration": "it built an object of pylti1p3next, which is gone",
    **{
        f"marking.site.static_files:CachedAndCompressed{member}": "it is now WhiteNoise's own class"
        for member in ("", ".immutable_file_test", ".serve")
    },
    "marking.marker.algebra:SECONDS": "no mark depends on a clock",
    "marking.marker.scheme:StepScheme.is_number": "nothing branches on a step's kind",
    **{
        f"marking.marker.scheme:StepScheme.{member}": (
            "`StepScheme(...)` now builds the class of the step's kind, which has the member"
        )
        for member in (
            *("answer", "feedback", "figures", "formula_key", "high", "key", "low", "read"),
            *("scale", "sources_read", "step", "tolerance"),
        )
    },
}

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def test_the_first_release_is_recorded():
    assert {path.stem for path in RELEASES[0].iterdir()} == set(PARTS)
    assert RELEASES[0].name == "0.1-interface"


@each_release
@pytest.mark.parametrize(
    "part",
    [
        pytest.param(part, marks=[pytest.mark.django_db] if part == "metrics" else [])
        for part in PARTS
        if part != "python_names"
    ],
)
def test_nothing_released_is_gone_or_changed(release, part):
    if found := breaks(read(release, part), PARTS[part]()):
        pytest.fail(f"This breaks {release.name}/{part}.json:{listed(found)}", pytrace=False)


def python_breaks(release):
    released = read(release, "python_names")
    wanted = {module: [n for n in names if "." not in n] for module, names in released.items()}
    return breaks(released, python_names(wanted))


@each_release
def test_every_released_python_name_still_works_at_its_old_path(release):
    found = [each for each in python_breaks(release) if f"{each[0]}:{each[1]}" not in DROPPED]
    if found:
        pytest.fail(
            f"A program written against {release.name} would break:{listed(found)}\n"
            "Give what has moved or been renamed a row in checks/old_paths.py, and keep released "
            "arguments and members. List an internal name that must go in DROPPED, in this file.",
            pytrace=False,
        )


def test_only_internal_names_that_are_really_gone_are_listed_as_dropped():
    gone = {f"{module}:{name}" for each in RELEASES for module, name, _ in python_breaks(each)}
    assert set(DROPPED) - gone == set()
    assert [name for name in DROPPED if name.startswith("marking.scripting:")] == []
    assert all(DROPPED.values())
