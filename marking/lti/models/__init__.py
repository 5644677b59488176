"""The tables for LTI: registrations and launches in `links`, and later calls in `services`."""

from marking.lti.models.links import Context, Launch, Link, Platform, RegistrationLink, SigningKey
from marking.lti.models.services import Bookmark, Column, Contact, Delivery, Listing, Sync

__all__ = [
    "Bookmark",
    "Column",
    "Contact",
    "Context",
    "Delivery",
    "Launch",
    "Link",
    "Listing",
    "Platform",
    "RegistrationLink",
    "SigningKey",
    "Sync",
]
