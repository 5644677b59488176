"""Rules that the tests themselves keep."""

import ast

from tests.support.paths import ROOT


def imported_by(path):
    """Each dotted name that the file imports."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            yield from (f"{getattr(node, 'module', '')}.{alias.name}" for alias in node.names)


def test_nothing_imports_from_a_test_module_or_a_conftest():
    """Put a shared helper in tests/support/, and a shared fixture in a conftest higher up."""
    assert [
        f"{path.relative_to(ROOT)}: {name}"
        for path in (ROOT / "tests").rglob("*.py")
        for name in imported_by(path)
        if name.lstrip(".").startswith("tests.")
        and any(part == "conftest" or part.startswith("test_") for part in name.split("."))
    ] == []
