import pytest

from marking.marker.reading import Unreadable, read_verdict
from tests.support.problems.spellings import spellings


@pytest.mark.parametrize(
    ("typed", "verdict"),
    spellings(
        ("yes|YES| Y |True|ok|OK!|O.K.|Okay|PASS|passes|Verified.|adequate|ＯＫ|✔️|OK✓", True),
        ("Yes, OK|it is adequate|(yes)|∴ OK!!|=> OK|safe|Satisfied|yes\u200b", True),
        ("no|N|FALSE|NOT OK!|not-ok|NotOK|not_ok|Not O.K.|NOK|N.G.|no good|Fail|FAILED", False),
        ("not verified|Inadequate|not  adequate|No, not adequate|doesn't pass|unsafe|❌", False),
        ("non-compliant|does not comply|isn’t OK|not true", False),
        ("| |\u200b", None),
    ),
)
def test_verdicts_are_read_in_any_case_and_punctuation(typed, verdict):
    assert read_verdict(typed) is verdict


@pytest.mark.parametrize(
    "typed", ["maybe", "n/a", "0.85", "1", "not", "-", "?", "x", "!OK", "not fail", "OK if braced"]
)
def test_anything_else_is_unreadable(typed):
    with pytest.raises(Unreadable, match="Answer yes or no") as caught:
        read_verdict(typed)
    assert not caught.value.ambiguous


@pytest.mark.parametrize("typed", ["yes/no", "Y/N", "OK, not OK", "yes, it fails", "yes or no"])
def test_both_verdicts_at_once_are_ambiguous(typed):
    with pytest.raises(Unreadable) as caught:
        read_verdict(typed)
    assert caught.value.ambiguous
