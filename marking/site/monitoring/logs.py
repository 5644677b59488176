"""Log lines that hold no answer, name or secret.

An exception's message, and the text that a library puts into its own, may quote anything. So an
exception is written as its type and frames, and a library's message without its text.
"""

import json
import logging
import re
import time
import traceback
from collections.abc import Mapping
from contextvars import ContextVar
from typing import Any

#: The only fields taken from `extra`, where Django and Celery put whole requests and arguments.
FIELDS = (
    *("route", "method", "status", "ms", "user"),
    *("submission", "attempt", "source", "outcome", "worker", "queues", "trace"),
)
HIDDEN = "[hidden]"

request_id: ContextVar[str] = ContextVar("request_id", default="")

#: Loggers whose arguments are safe to write: ours pass only ids and fixed words, and gunicorn
#: passes its own signals, and paths, which `_TELLING` hides.
_TRUSTED = ("marking.", "problems.", "gunicorn.")
#: The safe arguments of Celery's message about a task that failed.
_TASK_WORDS = ("name", "id", "description")
#: What is hidden in every message: all after a quotation mark, and any URL, path or email address.
_TELLING = re.compile(r"""(?<!\w)b?['"].*|(?<!\S)\S*[/@]\S*""", re.DOTALL)
_LONGEST = 500


def config(*, as_json: bool, level: str) -> dict[str, Any]:
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"ours": {"()": JsonLines if as_json else Plain}},
        "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "ours"}},
        "root": {"handlers": ["stderr"], "level": "WARNING"},
        "loggers": {
            "marking": {"level": level},
            "django": {"handlers": [], "level": "WARNING"},
            # A wrong address, or a request that waits its turn, is no fault of the service.
            "django.request": {"level": "ERROR"},
            "django.security.DisallowedHost": {"level": "CRITICAL"},
            "waitress.queue": {"level": "ERROR"},
            "gunicorn.error": {"handlers": [], "level": level, "propagate": True},
            # The access log would write each URL.
            "gunicorn.access": {"handlers": [], "level": "CRITICAL", "propagate": False},
        },
    }


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return json.dumps(_line(record), default=str)


class Plain(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = _line(record)
        head = [line.pop("time"), line.pop("level").upper(), f"{line.pop('logger')}:"]
        message, frames = line.pop("message"), line.pop("trace", ())
        fields = [f"{name}={value}" for name, value in line.items() if value is not None]
        return "\n    ".join([" ".join([*head, message, *fields]), *frames])


def _line(record: logging.LogRecord) -> dict[str, Any]:
    second = time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(record.created))
    line: dict[str, Any] = {
        "time": f"{second}.{int(record.msecs):03}Z",
        "level": record.levelname.lower(),
        "logger": record.name,
        "message": _message(record),
    }
    if record.name.startswith("marking."):
        line |= {name: record.__dict__[name] for name in FIELDS if name in record.__dict__}
    if request := request_id.get():
        line["request_id"] = request
    if record.exc_info and (error := record.exc_info[1]):
        line |= {"error": _kind(error), "trace": _trace(error)}
    return line


def _message(record: logging.LogRecord) -> str:
    if record.name == "django.request":
        return "the request failed"  # Django's own words are the path.
    text = record.msg if isinstance(record.msg, str) else _kind(record.msg)
    trusted = record.name.startswith(_TRUSTED)
    try:
        if isinstance(args := record.args, Mapping):
            text %= {key: _safe(arg, trusted or key in _TASK_WORDS) for key, arg in args.items()}
        elif args:
            text %= tuple(_safe(arg, trusted) for arg in args)
    except (TypeError, ValueError, KeyError):
        pass  # The bare template will do. Logging's own report of this would print the arguments.
    return " ".join(_TELLING.sub(HIDDEN, text[:_LONGEST]).split())


def _safe(value: object, trusted: bool) -> object:
    if isinstance(value, BaseException):
        return _kind(value)
    return value if trusted or isinstance(value, int | float | None) else _Hidden()


class _Hidden:
    def __repr__(self) -> str:
        return HIDDEN


def _kind(error: object) -> str:
    """Names an error by its type, and the system's or PostgreSQL's code for it."""
    code = getattr(error, "errno", None) or getattr(error, "sqlstate", None)
    return f"{type(error).__name__} {code}" if code else type(error).__name__


def _trace(error: BaseException | None) -> list[str]:
    lines: list[str] = []
    seen = set()
    while error and id(error) not in seen:
        seen.add(id(error))
        frames = list(traceback.walk_tb(error.__traceback__))[-30:]
        lines += [
            f"{frame.f_globals.get('__name__')}:{n} {frame.f_code.co_name}" for frame, n in frames
        ]
        if error := error.__cause__ or error.__context__:
            lines.append(f"caused by {_kind(error)}")
    return lines
