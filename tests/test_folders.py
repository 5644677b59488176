"""What import-linter cannot hold: the size of folders, and that the tests mirror the source."""

import pytest

from tests.support.paths import ROOT

MOST_MODULES = 15
PACKAGES = sorted(
    marker.parent.relative_to(ROOT)
    for top in ("checks", "problems", "marking")
    for marker in (ROOT / top).rglob("__init__.py")
    if marker.parent.name != "migrations"
)


def test_each_folder_can_be_taken_in_at_a_glance():
    sizes = {str(folder): len(list((ROOT / folder).glob("[!_]*.py"))) for folder in PACKAGES}
    assert sizes["marking/assignments"] > 0
    assert {folder: size for folder, size in sizes.items() if size > MOST_MODULES} == {}


@pytest.mark.parametrize("top", ["checks", "problems", "marking"])
def test_the_tests_of_a_package_are_in_a_folder_of_its_name(top):
    folders = {
        test.parent.relative_to(ROOT / "tests")
        for test in (ROOT / "tests" / top).rglob("test_*.py")
    }
    assert folders
    assert folders - set(PACKAGES) == set()
