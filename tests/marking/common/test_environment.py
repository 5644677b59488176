import os

import pytest

from checks.errors import InputError
from marking.common import environment


def test_the_secret_key_is_made_once_and_kept_private(tmp_path):
    key = environment.secret_key(tmp_path)
    assert len(key) >= 50
    assert environment.secret_key(tmp_path) == key
    [file] = tmp_path.iterdir()
    assert os.name != "posix" or file.stat().st_mode & 0o077 == 0


def test_a_given_secret_key_is_not_written_down(tmp_path, monkeypatch):
    monkeypatch.setenv("STEPMARK_SECRET_KEY", "placeholder")
    assert environment.secret_key(tmp_path) == "placeholder"
    assert not list(tmp_path.iterdir())


def test_a_data_folder_that_cannot_be_made_is_named(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("STEPMARK_DATA", str(tmp_path / "file"))
    with pytest.raises(InputError, match=r"cannot write to the data folder .*file"):
        environment.create_data_folder()


@pytest.mark.parametrize(
    "url",
    [
        "hunter2",
        "mysql://u:hunter2@localhost/db",
        "postgresql://u:hunter2@localhost:port/db",
        "postgresql://u:hunter2/x@localhost/db",
        "postgresql://u:hunter2@localhost",
        "sqlite://:memory:",
    ],
)
def test_a_malformed_database_url_is_refused_without_repeating_it(url, tmp_path, monkeypatch):
    monkeypatch.setenv("DATABASE_URL", url)
    with pytest.raises(InputError, match="DATABASE_URL is malformed") as refusal:
        environment.database(tmp_path)
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize(
    "url",
    ["localhost:6379", "redis://", "redis://:hunter2@localhost:port", "redis://localhost/hunter2"],
)
def test_a_malformed_redis_url_is_refused_without_repeating_it(url, monkeypatch):
    monkeypatch.setenv("REDIS_URL", url)
    with pytest.raises(InputError, match="REDIS_URL is malformed") as refusal:
        environment.redis_url()
    assert "hunter2" not in str(refusal.value)


def test_the_mail_server_comes_from_one_url(monkeypatch):
    monkeypatch.setenv("EMAIL_URL", "smtp+tls://a%40example.edu:p%2Fq@mail.example.edu")
    monkeypatch.delenv("EMAIL_FROM", raising=False)
    with pytest.raises(InputError, match="needs EMAIL_FROM"):
        environment.mail_server()
    monkeypatch.setenv("EMAIL_FROM", "Stepmark <a@example.edu>")
    assert environment.mail_server() == environment.MailServer(
        "mail.example.edu", 587, "smtp+tls", "a@example.edu", "p/q", "Stepmark <a@example.edu>"
    )


@pytest.mark.parametrize("url", ["hunter2", "http://u:hunter2@localhost", "smtp://u:hunter2@h:p"])
def test_a_malformed_email_url_is_refused_without_repeating_it(url, monkeypatch):
    monkeypatch.setenv("EMAIL_URL", url)
    with pytest.raises(InputError, match="EMAIL_URL is malformed") as refusal:
        environment.mail_server()
    assert "hunter2" not in str(refusal.value)
