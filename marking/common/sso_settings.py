"""Reads the sign-in settings from environment variables. No message repeats a value."""

from dataclasses import dataclass, field
from urllib.parse import urlsplit

from checks.errors import InputError
from marking.common.environment import given

_PREFIX = "STEPMARK_SSO_"
_NEEDED = ("ISSUER", "CLIENT_ID", "CLIENT_SECRET")
_OPTIONAL = ("NAME", "CLAIM", "MATCHES", "SCOPES")
_LOOPBACK = ("127.0.0.1", "localhost", "::1")
#: Standard claims that people choose for themselves, or that many people share.
_NOT_IDENTIFIERS = ("name", "given_name", "middle_name", "family_name", "nickname")


@dataclass(frozen=True)
class SignOn:
    """An OpenID Connect provider."""

    #: With no slash at the end.
    issuer: str
    client_id: str
    client_secret: str = field(repr=False)
    #: What follows "Sign in with".
    name: str
    claim: str
    #: The column of a class list that the claim is matched to: email, username or number.
    matches: str
    scopes: str


def provider() -> SignOn | None:
    said = {name: given(_PREFIX + name) for name in _NEEDED + _OPTIONAL}
    if not (first := next((name for name, value in said.items() if value), None)):
        return None
    for name, value in said.items():
        if name in _NEEDED and not value:
            raise _refusal(name, f"is not set, though {_PREFIX}{first} is; set it or unset that")
        if not value.isprintable() or not (value.isascii() or name == "NAME"):
            raise _refusal(name, "has a character that it cannot hold")
    claim, scopes = said["CLAIM"] or "email", said["SCOPES"] or "openid email profile"
    if claim in _NOT_IDENTIFIERS:
        raise _refusal("CLAIM", "does not identify a person; name one that the university sets")
    if "openid" not in scopes.split():
        raise _refusal("SCOPES", "must include openid, with spaces between the scopes")
    return SignOn(
        issuer=_issuer(said["ISSUER"]),
        client_id=said["CLIENT_ID"],
        client_secret=said["CLIENT_SECRET"],
        name=said["NAME"] or "your university account",
        claim=claim,
        matches=_column(said["MATCHES"].lower(), claim),
        scopes=scopes,
    )


def passwords_are_on() -> bool:
    said = given("STEPMARK_PASSWORDS").lower() or "on"
    if said not in ("on", "off"):
        raise InputError("STEPMARK_PASSWORDS must be on or off")
    if said == "off" and not provider():
        raise InputError(
            f"STEPMARK_PASSWORDS is off, so no administrator could sign in; set {_PREFIX}ISSUER"
        )
    return said == "on"


def is_secure_address(address: str, allow_loopback: bool) -> bool:
    """Whether the address is safe from eavesdroppers: https, or loopback where that is allowed."""
    try:
        parts = urlsplit(address)
        if not parts.hostname or parts.port == 0 or "@" in parts.netloc or " " in address:
            return False
    except ValueError:
        return False
    is_local = allow_loopback and parts.hostname in _LOOPBACK
    return parts.scheme == "https" or (parts.scheme == "http" and is_local)


def _issuer(address: str) -> str:
    if "/.well-known/" in address:
        raise _refusal("ISSUER", "must end before /.well-known/")
    if not is_secure_address(address, True) or {"?", "#"} & set(address) or len(address) > 255:
        raise _refusal("ISSUER", "is malformed; write it as https://HOST or https://HOST/PATH")
    return address.rstrip("/")


def _column(said: str, claim: str) -> str:
    if claim == "email":
        if said not in ("", "email"):
            raise _refusal("MATCHES", f"must be email, unless {_PREFIX}CLAIM names another claim")
        return "email"
    if said not in ("email", "username", "number"):
        raise _refusal("MATCHES", "must be email, username or number: whichever the claim holds")
    return said


def _refusal(name: str, fault: str) -> InputError:
    return InputError(f"{_PREFIX}{name} {fault}")
