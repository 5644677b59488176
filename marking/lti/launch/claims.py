"""What a verified launch says, with each claim checked for its type."""

import json
from dataclasses import dataclass
from typing import Any

from checks.errors import quoted
from marking.lti.addresses import origin
from marking.lti.json_values import is_identifier, part, plain
from marking.lti.members.admission import LmsPerson
from marking.lti.refusals import TELL, Refusal

_LTI = "https://purl.imsglobal.org/spec/lti/claim/"
_DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/deep_linking_settings"
_NAMES = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"
_GRADES = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"


@dataclass(frozen=True)
class Message:
    person: LmsPerson
    deployment_id: str
    context_id: str
    context_title: str
    context_label: str
    #: Empty in a request for a deep link.
    resource_link_id: str
    #: The custom parameter that a deep link carries.
    assignment: str
    memberships_url: str
    lineitems_url: str
    lineitem_url: str
    grade_scopes: list[str]
    #: Where a chosen deep link is posted, or where the LMS's own pages are.
    return_url: str
    #: What the LMS wants back with a deep link. JSON in ASCII, so that any value can be stored.
    deep_link_data: str
    accepts_column: bool

    @property
    def wants_deep_link(self) -> bool:
        return not self.resource_link_id

    @classmethod
    def restore(cls, stored: dict[str, Any]) -> "Message":
        return cls(**stored | {"person": LmsPerson(**stored["person"])})


def read(claims: dict[str, Any]) -> Message:
    kind = claims.get(f"{_LTI}message_type")
    if claims.get(f"{_LTI}version") != "1.3.0":
        raise Refusal("The launch is not LTI 1.3", "Stepmark takes version 1.3.0 alone.")
    if kind not in ("LtiResourceLinkRequest", "LtiDeepLinkingRequest"):
        raise Refusal(
            "Stepmark does not take that kind of launch",
            f"The LMS sent {quoted(plain(kind, 60))}. Open Stepmark from a link in a course.",
        )
    context, grades = part(claims, f"{_LTI}context"), part(claims, _GRADES)
    if not context:
        raise Refusal("The launch names no course", "Open Stepmark from a link in a course.")
    linking = part(claims, _DEEP_LINKING)
    if kind == "LtiDeepLinkingRequest":
        link_id, return_url = "", _deep_link_return(linking)
    else:
        link_id = _identifier(part(claims, f"{_LTI}resource_link").get("id"), "resource link")
        return_url = _url(part(claims, f"{_LTI}launch_presentation").get("return_url"))
    assignment = part(claims, f"{_LTI}custom").get("assignment")
    return Message(
        person=_person(claims),
        deployment_id=_identifier(claims.get(f"{_LTI}deployment_id"), "deployment"),
        context_id=_identifier(context.get("id"), "course"),
        context_title=plain(context.get("title"), 200),
        context_label=plain(context.get("label"), 200),
        resource_link_id=link_id,
        assignment=plain(str(assignment) if type(assignment) is int else assignment, 30),
        memberships_url=_url(part(claims, _NAMES).get("context_memberships_url")),
        lineitems_url=_url(grades.get("lineitems")),
        lineitem_url=_url(grades.get("lineitem")),
        grade_scopes=_words(grades.get("scope")),
        return_url=return_url,
        deep_link_data=json.dumps(linking.get("data")),
        accepts_column=linking.get("accept_lineitem") not in (False, "false"),
    )


def _person(claims: dict[str, Any]) -> LmsPerson:
    if "sub" not in claims:
        raise Refusal("The launch does not say who you are", "Sign in to the LMS first.")
    if not isinstance(roles := claims.get(f"{_LTI}roles"), list):
        raise Refusal("The launch has no list of roles", TELL)
    number = part(claims, f"{_LTI}lis").get("person_sourcedid")
    return LmsPerson(
        subject=_identifier(claims["sub"], "user"),
        roles=_words(roles),
        name=plain(claims.get("name"), 150),
        given_name=plain(claims.get("given_name"), 150),
        family_name=plain(claims.get("family_name"), 150),
        email=plain(claims.get("email"), 254),
        student_number=str(number) if is_identifier(number, 100) else "",
    )


def _deep_link_return(linking: dict[str, Any]) -> str:
    if not (url := _url(linking.get("deep_link_return_url"))):
        raise Refusal("The LMS gave no https address to send the link to", TELL)
    if "ltiResourceLink" not in _words(linking.get("accept_types")):
        raise Refusal(
            "The LMS does not take a link to an assignment here",
            "Add Stepmark to the course as an activity or an assignment instead.",
        )
    return url


def _words(value: object) -> list[str]:
    return [word for word in value if is_identifier(word)] if isinstance(value, list) else []


def _url(value: object) -> str:
    return str(value) if origin(value) else ""


def _identifier(value: object, what: str) -> str:
    if not is_identifier(value):
        raise Refusal(f"The launch has no usable {what} ID", TELL)
    return str(value)
