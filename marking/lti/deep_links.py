"""The signed answer that puts an assignment into an LMS course."""

import json
import secrets
import time
from typing import Any

from marking.assignments.models import Assignment
from marking.assignments.scores.scoring import maximum
from marking.lti import addresses, keys
from marking.lti.launch.claims import Message
from marking.lti.models.links import Platform

_LTI = "https://purl.imsglobal.org/spec/lti/claim/"
_DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/"
_VALID_SECONDS = 600


def answer(platform: Platform, message: Message, assignment: Assignment | None, site: str) -> str:
    """Signs the lecturer's choice as a JWT. With no assignment, it says that they cancelled."""
    now, items = int(time.time()), [_link(assignment, message, site)] if assignment else []
    claims = {
        "iss": platform.client_id,
        "aud": [platform.issuer],
        "exp": now + _VALID_SECONDS,
        "iat": now,
        "nonce": f"nonce-{secrets.token_hex(32)}",
        f"{_LTI}deployment_id": message.deployment_id,
        f"{_LTI}message_type": "LtiDeepLinkingResponse",
        f"{_LTI}version": "1.3.0",
        f"{_DEEP_LINKING}content_items": items,
    }
    if (data := json.loads(message.deep_link_data)) is not None:
        claims[f"{_DEEP_LINKING}data"] = data
    return keys.sign(claims)


def _link(assignment: Assignment, message: Message, site: str) -> dict[str, Any]:
    link: dict[str, Any] = {
        "type": "ltiResourceLink",
        "title": assignment.title,
        "url": addresses.ours(site)["launch"],
        "custom": {"assignment": str(assignment.pk)},
    }
    out_of = maximum(assignment.paper())
    if message.accepts_column and out_of and not assignment.is_practice:
        link["lineItem"] = {
            "scoreMaximum": out_of,
            "label": assignment.title,
            "resourceId": str(assignment.pk),
        }
    return link
