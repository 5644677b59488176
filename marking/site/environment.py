"""What the environment says about where things are kept. No message here repeats a URL."""

import os
import secrets
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
from platformdirs import user_data_path

from checks.errors import InputError

_POSTGRESQL = "django.db.backends.postgresql"
_SQLITE = "django.db.backends.sqlite3"


def data_folder() -> Path:
    given = os.environ.get("STEPMARK_DATA")
    return Path(given).expanduser().absolute() if given else user_data_path("stepmark", False)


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


def secret_key(folder: Path) -> str:
    if given := os.environ.get("STEPMARK_SECRET_KEY"):
        return given
    path = folder / "secret-key"
    if not path.exists() or not path.stat().st_size:
        # Written aside and moved, so that no process ever reads half a key.
        descriptor, draft = tempfile.mkstemp(dir=folder)
        with os.fdopen(descriptor, "w") as file:
            file.write(secrets.token_urlsafe(50))
        Path(draft).replace(path)
    return path.read_text().strip()


def database(folder: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL", "").strip()
    config = _parse_database(url) if url else {"ENGINE": _SQLITE, "NAME": folder / "db.sqlite3"}
    options: dict[str, Any] = {"connect_timeout": 5}
    if config["ENGINE"] == _SQLITE:
        # The site and the worker both write: take the lock at once, and wait for it.
        options = {
            "init_command": "PRAGMA journal_mode=WAL",
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
        }
    return config | {
        "OPTIONS": options | config.get("OPTIONS", {}),
        "CONN_MAX_AGE": 600,
        "CONN_HEALTH_CHECKS": True,
    }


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
    url = os.environ.get("REDIS_URL", "").strip()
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
