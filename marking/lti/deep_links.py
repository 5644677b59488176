"""The signed answer that puts an assignment into an LMS course."""

import json

from pylti1p3.deep_link import DeepLink
from pylti1p3.deep_link_resource import DeepLinkResource
from pylti1p3.lineitem import LineItem

from marking.assignments.models import Assignment
from marking.assignments.scores.scoring import maximum
from marking.lti import addresses
from marking.lti.launch.claims import Message
from marking.lti.models.links import Platform
from marking.lti.registrations import registration

_DATA = "https://purl.imsglobal.org/spec/lti-dl/claim/data"


def answer(platform: Platform, message: Message, assignment: Assignment | None, site: str) -> str:
    """With no assignment, it tells the LMS that the lecturer cancelled."""
    data = json.loads(message.deep_link_data)
    link = DeepLink(registration(platform), message.deployment_id, {"data": data})
    claims = link.get_message_jwt([_resource(assignment, message, site)] if assignment else [])
    if data is None:
        del claims[_DATA]
    return str(link.encode_jwt(claims))  # type: ignore[no-untyped-call]


def _resource(assignment: Assignment, message: Message, site: str) -> DeepLinkResource:
    resource = (
        DeepLinkResource()
        .set_title(assignment.title)
        .set_url(addresses.ours(site)["launch"])
        .set_custom_params({"assignment": str(assignment.pk)})
    )
    out_of = maximum(assignment.paper())
    if message.accepts_column and out_of and not assignment.is_practice:
        column = LineItem().set_score_maximum(out_of).set_label(assignment.title)
        resource.set_lineitem(column.set_resource_id(str(assignment.pk)))
    return resource
