import runpy
import subprocess

import pytest

from checks.errors import InputError
from marking.common import sso_settings
from tests.support.servers.processes import STEPMARK, clean_environment

SOUND = {
    "STEPMARK_SSO_ISSUER": "https://sso.example.edu/realms/campus/",
    "STEPMARK_SSO_CLIENT_ID": "stepmark",
    "STEPMARK_SSO_CLIENT_SECRET": "hunter2",
}


@pytest.fixture
def sound(monkeypatch):
    for name, value in SOUND.items():
        monkeypatch.setenv(name, value)


def test_three_variables_are_enough(sound):
    found = sso_settings.provider()
    assert (found.issuer, found.claim) == ("https://sso.example.edu/realms/campus", "email")
    assert "hunter2" not in repr(found)
    assert sso_settings.passwords_are_on()


@pytest.mark.parametrize(
    ("name", "value", "complaint"),
    [
        *((name.removeprefix("STEPMARK_SSO_"), " ", "is not set") for name in SOUND),
        ("ISSUER", "sso.example.edu", "is malformed"),
        ("ISSUER", "http://sso.example.edu", "is malformed"),
        ("ISSUER", "http://localhost.example.edu", "is malformed"),
        ("ISSUER", "https://me:hunter2@sso.example.edu", "is malformed"),
        ("ISSUER", "https://sso.example.edu:hunter2", "is malformed"),
        ("ISSUER", "https://sso.example.edu/?hunter2", "is malformed"),
        ("ISSUER", "https://[", "is malformed"),
        ("ISSUER", "https://example.edu/.well-known/openid-configuration", "must end before"),
        ("CLIENT_SECRET", "hunter2\nhunter2", "has a character"),
        ("CLIENT_SECRET", "“hunter2”", "has a character"),
        ("CLAIM", "nickname", "does not identify"),
        ("MATCHES", "number", "must be email, unless"),
        ("SCOPES", "openid,email", "must include openid"),
    ],
)
def test_a_bad_setting_is_named_and_not_repeated(sound, monkeypatch, name, value, complaint):
    monkeypatch.setenv(f"STEPMARK_SSO_{name}", value)
    with pytest.raises(InputError, match=f"^STEPMARK_SSO_{name} {complaint}") as refusal:
        sso_settings.provider()
    assert "hunter2" not in str(refusal.value)


def test_another_claim_needs_its_column(sound, monkeypatch):
    monkeypatch.setenv("STEPMARK_SSO_CLAIM", "campus_id")
    with pytest.raises(InputError, match="MATCHES must be email, username or number"):
        sso_settings.provider()


@pytest.mark.parametrize(
    ("value", "complaint"), [("false", "must be on or off"), ("Off", "is off, so no administrator")]
)
def test_passwords_are_not_switched_off_by_mistake(value, complaint, tmp_path):
    env = clean_environment(tmp_path, {"STEPMARK_PASSWORDS": value})
    done = subprocess.run([STEPMARK, "check"], env=env, capture_output=True, text=True)
    [line] = done.stderr.splitlines()
    assert done.returncode == 2
    assert f"STEPMARK_PASSWORDS {complaint}" in line


def test_the_demo_has_no_single_sign_on(sound, monkeypatch):
    monkeypatch.setattr("marking.site.settings.STEPMARK_SSO", sso_settings.provider())
    assert runpy.run_module("marking.site.demo_settings")["STEPMARK_SSO"] is None
