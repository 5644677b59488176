"""The keys that Stepmark signs with, and the set that it publishes."""

from datetime import timedelta
from functools import lru_cache
from typing import Any

import jwt
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.crypto import salted_hmac
from joserfc.jwk import RSAKey

from marking.lti.models.links import SigningKey

#: How long a replaced key stays published, so that what it signed can still be verified.
OVERLAP = timedelta(days=7)

_PEM, _PKCS8 = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8


def current() -> SigningKey:
    """Gives the key to sign with. One is made if there is none, or the secret key has changed."""
    key = SigningKey.objects.filter(retired_at=None).order_by("pk").last()
    return key if key and private_pem(key) else rotate()


def private_pem(key: SigningKey) -> str:
    """Decrypts a private key. Empty if it was encrypted under another secret key."""
    return _decrypted(key.private_pem, _passphrase())


def rotate(withdraw_old: bool = False) -> SigningKey:
    private = rsa.generate_private_key(public_exponent=65537, key_size=2048)
    locked = private.private_bytes(
        _PEM, _PKCS8, serialization.BestAvailableEncryption(_passphrase())
    )
    public = private.public_key().public_bytes(
        _PEM, serialization.PublicFormat.SubjectPublicKeyInfo
    )
    now = timezone.now()
    with transaction.atomic():
        SigningKey.objects.filter(retired_at=None).update(retired_at=now)
        SigningKey.objects.filter(retired_at__lte=now if withdraw_old else now - OVERLAP).delete()
        return SigningKey.objects.create(
            kid=RSAKey.import_key(public).thumbprint(),
            private_pem=locked.decode(),
            public_pem=public.decode(),
        )


def published() -> QuerySet[SigningKey]:
    """Lists the current key and those recently replaced, newest first."""
    current()
    return SigningKey.objects.exclude(retired_at__lte=timezone.now() - OVERLAP).order_by("-pk")


def key_set() -> dict[str, Any]:
    return {"keys": [_jwk(key) for key in published()]}


def sign(claims: dict[str, Any]) -> str:
    """Makes a JWT, signed with the current key."""
    key = current()
    return jwt.encode(claims, private_pem(key), "RS256", headers={"kid": key.kid})


def _jwk(key: SigningKey) -> dict[str, Any]:
    public = {**RSAKey.import_key(key.public_pem).as_dict(), "kid": key.kid}
    return {**dict(sorted(public.items())), "alg": "RS256", "use": "sig"}


def _passphrase() -> bytes:
    return salted_hmac("lti-signing-key", "", algorithm="sha256").hexdigest().encode()


@lru_cache(maxsize=4)
def _decrypted(locked: str, passphrase: bytes) -> str:
    try:
        key = serialization.load_pem_private_key(locked.encode(), passphrase)
    except ValueError:
        return ""
    return key.private_bytes(_PEM, _PKCS8, serialization.NoEncryption()).decode()
