"""What the provider vouches for, as text that can be stored."""

from collections.abc import Mapping
from typing import NamedTuple

from marking.common.sso_settings import SignOn


class Claims(NamedTuple):
    subject: str
    #: What class lists are matched on. Nothing, if it is missing or not verified.
    key: str
    #: Only if verified.
    email: str
    first_name: str
    last_name: str

    @property
    def name(self) -> str:
        return f"{self.first_name} {self.last_name}".strip()

    def __str__(self) -> str:
        known_by = self.key or self.email
        if self.name and known_by:
            return f"{self.name} ({known_by})"
        return self.name or known_by or self.subject


def read_claims(said: Mapping[str, object], sso: SignOn) -> Claims:
    """Raises ValueError if it names nobody."""
    subject = said.get("sub")
    if not (isinstance(subject, str) and subject.isprintable() and 0 < len(subject) <= 255):
        raise ValueError("no subject")
    key, email = _verified(said, sso.claim), _verified(said, "email")
    first_name, last_name = _name(said.get("given_name")), _name(said.get("family_name"))
    if not (first_name or last_name):
        first_name = _name(said.get("name"))
    return Claims(subject, key, email, first_name, last_name)


def _verified(said: Mapping[str, object], claim: str) -> str:
    """An email address needs the provider's word that it checked. Any claim may be disowned."""
    word = said.get(f"{claim}_verified", claim != "email")
    return _identifier(said.get(claim)) if word is True or word == "true" else ""


def _identifier(value: object) -> str:
    """Whole or not at all: one that was cut or cleaned might be someone else's."""
    if isinstance(value, list) and len(value) == 1:  # As a directory's attributes often come.
        [value] = value
    text = str(value) if type(value) in (str, int) else ""
    return text if text.isprintable() and len(text) <= 254 and text == text.strip() else ""


def _name(value: object) -> str:
    words = value.split() if isinstance(value, str) else []
    storable = " ".join(words).replace("\0", "").encode(errors="ignore").decode()
    return storable[:150].strip()
