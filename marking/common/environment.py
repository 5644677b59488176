"""Reads settings from environment variables. No message repeats a URL, which may hold a secret."""

import os
import secrets
import tempfile
from dataclasses import dataclass, field
from email.utils import parseaddr
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import dj_database_url
from platformdirs import user_data_path

from checks.errors import InputError

_POSTGRESQL = "django.db.backends.postgresql"
_SQLITE = "django.db.backends.sqlite3"
_MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}


def data_folder() -> Path:
    named = os.environ.get("STEPMARK_DATA")
    return Path(named).expanduser().absolute() if named else user_data_path("stepmark", False)


def create_data_folder() -> Path:
    folder = data_folder()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(
            f"cannot write to the data folder {folder} ({error.strerror}); "
            "set STEPMARK_DATA to another"
        ) from None
    return folder


def given(name: str) -> str:
    return os.environ.get(name, "").strip()


def log_level(default: str) -> str:
    level = given("STEPMARK_LOG_LEVEL").upper() or default
    if level not in ("INFO", "WARNING", "ERROR"):
        raise InputError("STEPMARK_LOG_LEVEL must be info, warning or error")
    return level


def needs_data_folder() -> bool:
    """Whether the secret key, the database or the queue must be kept on this machine's disk."""
    return not all(map(given, ("STEPMARK_SECRET_KEY", "DATABASE_URL", "REDIS_URL")))


def count(name: str, default: int, least: int = 0) -> int:
    text = given(name) or str(default)
    if not (text.isascii() and text.isdigit() and len(text) < 4 and int(text) >= least):
        raise InputError(f"{name} must be a whole number from {least} to 999")
    return int(text)


def secret_key(folder: Path) -> str:
    if key := os.environ.get("STEPMARK_SECRET_KEY"):
        return key
    path = folder / "secret-key"
    if not path.exists() or not path.stat().st_size:
        # Written aside and moved, so that no process ever reads half a key.
        descriptor, draft = tempfile.mkstemp(dir=folder)
        with os.fdopen(descriptor, "w") as file:
            file.write(secrets.token_urlsafe(50))
        Path(draft).replace(path)
    return path.read_text().strip()


def database(folder: Path) -> dict[str, Any]:
    url = given("DATABASE_URL")
    config = _parse_database(url) if url else {"ENGINE": _SQLITE, "NAME": folder / "db.sqlite3"}
    options: dict[str, Any] = {"connect_timeout": 5}
    # Without these, a connection that was cut without warning holds its thread for two hours.
    options |= {"keepalives_idle": 10, "keepalives_interval": 5, "keepalives_count": 4}
    options["tcp_user_timeout"] = 30_000
    # Only the queries of `marking.common.prepared` are ever prepared.
    options["prepare_threshold"] = 0
    if config["ENGINE"] == _SQLITE:
        # The site and the worker both write: take the lock at once, and wait for it.
        options = {
            "init_command": "PRAGMA journal_mode=WAL",
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
        }
    return config | {"OPTIONS": options | config.get("OPTIONS", {}), "CONN_MAX_AGE": 600}


def _parse_database(url: str) -> dict[str, Any]:
    try:
        config: dict[str, Any] = dict(dj_database_url.parse(url))
    except ValueError:
        config = {}
    # The site and the worker could not share a database in memory.
    if config.get("ENGINE") not in (_POSTGRESQL, _SQLITE) or config["NAME"] in ("", ":memory:"):
        raise InputError(
            "DATABASE_URL is malformed; write it as postgresql://USER:PASSWORD@HOST:PORT/NAME"
        )
    return config


def redis_url() -> str | None:
    url = given("REDIS_URL")
    if not url:
        return None
    try:
        parts = urlsplit(url)
        sound = parts.scheme in ("redis", "rediss") and parts.hostname and parts.port != 0
        int(parts.path.strip("/") or 0)
    except ValueError:
        sound = False
    if not sound:
        raise InputError("REDIS_URL is malformed; write it as redis://:PASSWORD@HOST:PORT/0")
    return url


@dataclass(frozen=True)
class MailServer:
    """The server that sends email. With the defaults there is none, and the site sends no email."""

    host: str = ""
    port: int = 0
    scheme: str = ""
    user: str = ""
    password: str = field(default="", repr=False)
    sender: str = ""


def mail_server() -> MailServer:
    url = given("EMAIL_URL")
    if not url:
        return MailServer()
    try:
        parts = urlsplit(url)
        usual_port = _MAIL_PORTS[parts.scheme]
        host, port = parts.hostname, parts.port or usual_port
    except (ValueError, KeyError):
        host = None
    if not host:
        raise InputError(
            "EMAIL_URL is malformed; write it as smtp+tls://USER:PASSWORD@HOST:PORT "
            "(or smtps://, or smtp:// for no encryption)"
        )
    sender = given("EMAIL_FROM")
    if "@" not in parseaddr(sender)[1] or not sender.isprintable():
        raise InputError("EMAIL_URL needs EMAIL_FROM, the address that mail is sent from")
    user, password = unquote(parts.username or ""), unquote(parts.password or "")
    return MailServer(host, port, parts.scheme, user, password, sender)
