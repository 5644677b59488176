"""Reads the provider's claims about a user, as text that can be stored."""

from collections.abc import Mapping
from typing import NamedTuple

from marking.common.sso_settings import SignOn


class Claims(NamedTuple):
    subject: str
    #: What class lists are matched on. Empty if it is missing or not verified.
    key: str
    #: Empty unless the provider has verified it.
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
    """Reads the claims of an ID token or of user info. Raises ValueError if they name nobody."""
    subject = said.get("sub")
    if not (isinstance(subject, str) and subject.isprintable() and 0 < len(subject) <= 255):
        raise ValueError("no subject")
    key, email = _verified(said, sso.claim), _verified(said, "email")
    first_name, last_name = _name(said.get("given_name")), _name(said.get("family_name"))
    if not (first_name or last_name):
        first_name = _name(said.get("name"))
    return Claims(subject, key, email, first_name, last_name)


def _verified(said: Mapping[str, object], claim: str) -> str:
    """Reads a claim, unless the provider says it is not verified.

    An email address counts only if the provider says that it is.
    """
    word = said.get(f"{claim}_verified", claim != "email")
    return _identifier(said.get(claim)) if word is True or word == "true" else ""


def _identifier(value: object) -> str:
    """Reads an identifier exactly, or gives "". One that was cut or cleaned might be another's."""
    if isinstance(value, list) and len(value) == 1:  # As a directory's attributes often come.
        [value] = value
    text = str(value) if type(value) in (str, int) else ""
    return text if text.isprintable() and len(text) <= 254 and text == text.strip() else ""


def _name(value: object) -> str:
    words = value.split() if isinstance(value, str) else []
    storable = " ".join(words).replace("\0", "").encode(errors="ignore").decode()
    return storable[:150].strip()
