"""Where production's static files are, and their addresses. WhiteNoise serves them."""

import hashlib
import sys
from functools import cache
from importlib.metadata import version
from pathlib import Path

from django.contrib.staticfiles.storage import StaticFilesStorage

_OURS = Path(__file__).parents[1] / "static"
_PACKAGES_WITH_FILES = ("django", "font-source-serif-pro", "ziamath")


def fingerprint(folder: Path = _OURS) -> str:
    """A digest that changes when any static file does.

    It names the folder in their addresses, not each file, so scripts' relative imports still work.
    """
    digest = hashlib.sha256(" ".join(map(version, _PACKAGES_WITH_FILES)).encode())
    for path in sorted(filter(Path.is_file, folder.rglob("*"))):
        digest.update(path.relative_to(folder).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()[:12]


def compressed_folder() -> Path:
    """Where `collectstatic` puts this release's files, so an earlier release's are never served."""
    return Path(sys.prefix, "static", fingerprint())


class KnownAddresses(StaticFilesStorage):
    """Remembers each file's address, since every page asks for the same few."""

    def __init__(self) -> None:
        super().__init__()
        self.url = cache(super().url)  # type: ignore[method-assign]
