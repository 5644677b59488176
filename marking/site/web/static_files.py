"""Static files in production, with no `collectstatic` step and nothing written to disk."""

import gzip
import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.cache import patch_vary_headers
from whitenoise.middleware import WhiteNoiseMiddleware

_OURS = Path(__file__).parents[1] / "static"
_PACKAGES_WITH_FILES = ("django", "font-source-serif-pro", "ziamath")


def edition(folder: Path = _OURS) -> str:
    """Changes with any file. It names their folder, so that scripts' relative imports follow."""
    digest = hashlib.sha256(" ".join(map(version, _PACKAGES_WITH_FILES)).encode())
    for path in sorted(filter(Path.is_file, folder.rglob("*"))):
        digest.update(path.relative_to(folder).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()[:12]


class KnownAddresses(StaticFilesStorage):
    """Every page asks for the same few."""

    def __init__(self) -> None:
        super().__init__()
        self.url = cache(super().url)  # type: ignore[method-assign]


class CachedAndCompressed(WhiteNoiseMiddleware):  # type: ignore[misc]
    def immutable_file_test(self, path: str, url: str) -> bool:
        return True

    @staticmethod
    def serve(static_file: Any, request: HttpRequest) -> HttpResponseBase:
        response = WhiteNoiseMiddleware.serve(static_file, request)
        if response.file_to_stream and response.status_code == 200 and _takes_gzip(request):
            with response.file_to_stream as file:
                body = _compressed(file.name)
            response = HttpResponse(body, headers=response.headers)
            response["Content-Encoding"], response["Content-Length"] = "gzip", len(body)
            response["ETag"] = f"W/{response['ETag']}"
        patch_vary_headers(response, ["Accept-Encoding"])
        return response  # type: ignore[no-any-return]


def _takes_gzip(request: HttpRequest) -> bool:
    return "gzip" in map(str.strip, request.headers.get("Accept-Encoding", "").split(","))


@cache
def _compressed(path: str) -> bytes:
    return gzip.compress(Path(path).read_bytes(), compresslevel=6, mtime=0)
