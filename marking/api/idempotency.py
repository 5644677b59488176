"""Makes a request safe to repeat: sent again with its `Idempotency-Key`, it creates nothing new."""

import hashlib
import json
from collections.abc import Callable
from typing import Annotated

from django.db import transaction
from django.http import HttpRequest
from ninja import Header
from pydantic import BaseModel

from checks.errors import InputError
from marking.api.errors import Invalid
from marking.api.models import IdempotencyKey
from marking.courses.access import signed_in

Key = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        pattern=r"^[!-~]{1,200}$",
        description="Up to 200 ASCII characters without spaces, such as a UUID. "
        "Sent again with the same key, the request makes nothing more.",
    ),
]


def once(request: HttpRequest, key: str | None, body: BaseModel, make: Callable[[], int]) -> int:
    """Calls `make` once for each key, and returns the id of what it made, now or earlier.

    If `make` raises InputError, what it stored is kept, and the key may be used again.
    """
    asked = json.dumps([request.path, body.model_dump()], sort_keys=True)
    digest = hashlib.sha256(asked.encode()).hexdigest()
    with transaction.atomic():
        claim = None
        if key:
            # A copy of this request waits here, on the unique index, until this one is done.
            claim, is_new = IdempotencyKey.objects.get_or_create(
                user=signed_in(request), key=key, defaults={"digest": digest}
            )
            if not is_new:
                return _made_earlier(claim, digest)
        try:
            made = make()
        except InputError as error:
            refusal = error
            if claim:
                claim.delete()
        else:
            if claim:
                claim.made_id = made
                claim.save(update_fields=["made_id"])
            return made
    raise refusal


def _made_earlier(claim: IdempotencyKey, digest: str) -> int:
    if claim.digest != digest:
        raise Invalid("Idempotency-Key", "This key has been used for a different request.")
    assert claim.made_id is not None
    return claim.made_id
