"""Which course and assignment a launch leads to."""

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse

from marking.assignments.models import Assignment
from marking.courses.accounts.users import lock_accounts
from marking.courses.models import Course, Membership, Role, User
from marking.lti.launch.claims import Message
from marking.lti.models.links import Context, Platform


def find(platform: Platform, message: Message) -> Context | None:
    return (
        platform.contexts.select_related("course")
        .filter(deployment_id=message.deployment_id, context_id=message.context_id)
        .first()
    )


def lectured_by(user: User) -> QuerySet[Course]:
    return Course.objects.filter(memberships__user=user, memberships__role=Role.LECTURER)


@transaction.atomic
def connect(platform: Platform, message: Message, lecturer: User, course: Course) -> None:
    """Connects the LMS's course to `course`, which is saved if it is new.

    It does nothing if a double click or a colleague has connected it already.
    """
    lock_accounts()
    if find(platform, message):
        return
    if not course.pk:
        course.save()
        email = message.person.email
        course.memberships.create(user=lecturer, role=Role.LECTURER, listed_email=email)
        User.objects.filter(pk=lecturer.pk).update(student_account=False)
    context = platform.contexts.create(
        deployment_id=message.deployment_id, context_id=message.context_id, course=course
    )
    note(context, message)


def note(context: Context, message: Message) -> None:
    """Stores the services and the link that a launch names.

    Call it only as the launch arrives. If it is opened again later, the link may have been edited.
    """
    assignment = None if message.wants_deep_link else assignment_of(context, message)
    _note_services(context, message, has_marks=bool(assignment and not assignment.is_practice))
    if not message.wants_deep_link:
        _note_link(context, message, assignment)


def assignment_of(context: Context, message: Message) -> Assignment | None:
    """Finds the assignment that the link names, if it is one of this course's."""
    number = message.assignment
    is_number = number.isascii() and number.isdigit() and len(number) < 19
    return context.course.assignments.filter(pk=number).first() if is_number else None


def landing(member: Membership, assignment: Assignment | None) -> str:
    if assignment is None:
        return member.course.get_absolute_url()
    if member.role != Role.STUDENT:
        return assignment.get_absolute_url()
    if assignment.is_exam:
        return reverse("exam", args=[assignment.pk])
    return (assignment.questions.first() or member.course).get_absolute_url()


def _note_services(context: Context, message: Message, has_marks: bool) -> None:
    # A deep link's request, or a link with no marks, may leave out services that the course has.
    kept = [] if has_marks else context.grade_scopes
    given = {
        "title": message.context_title or message.context_label,
        "memberships_url": message.memberships_url,
        "lineitems_url": message.lineitems_url,
        "grade_scopes": list(dict.fromkeys([*kept, *message.grade_scopes])),
    }
    changed = {
        name: value
        for name, value in given.items()
        if value != getattr(context, name) and (value or has_marks)
    }
    if changed:
        Context.objects.filter(pk=context.pk).update(**changed)


def _note_link(context: Context, message: Message, assignment: Assignment | None) -> None:
    stored = context.links.filter(resource_link_id=message.resource_link_id)
    if assignment is None:
        # The link was edited, and its column must not go on filling with the old marks.
        stored.delete()
        return
    column = {"lineitem_url": message.lineitem_url} if message.lineitem_url else {}
    if stored.filter(assignment=assignment, **column).exists():
        return
    # In one transaction, since the sweep deletes a column that no link leads to.
    with transaction.atomic():
        stored.exclude(assignment=assignment).delete()
        context.links.update_or_create(
            resource_link_id=message.resource_link_id, defaults={"assignment": assignment, **column}
        )
