"""Writing a file that holds people's data."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from checks.errors import InputError


@contextmanager
def private_file(path: Path) -> Iterator[IO[bytes]]:
    """Opens a file to write. Only its owner may read it, and it appears whole or not at all."""
    draft = None
    try:
        descriptor, name = tempfile.mkstemp(".partial", ".stepmark-", path.parent)
        draft = Path(name)
        with os.fdopen(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(descriptor)
        draft.replace(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        if draft:
            draft.unlink(missing_ok=True)
    # So that the new name outlasts a power cut. Not every system can open a folder.
    with suppress(OSError):
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
