"""Removing students who have left a course in the LMS, and bringing back those who return."""

from datetime import timedelta

from django.db.models import Q, QuerySet
from django.utils import timezone

from marking.assignments.models import Sitting
from marking.courses.enrolment import members
from marking.courses.models import Course, Membership, Role, User
from marking.lti.models import Listing

#: If more than this many leave, and over half the class, it is probably the end of term, and nobody
#: is removed.
_A_FEW = 3
#: A course's class lists are due at about the same time, so wait for any that is due this soon.
_SOON = timedelta(minutes=10)


def left(course: Course) -> QuerySet[Membership]:
    """Finds the students who are still on the course here, but have left every LMS class list."""
    listings = Listing.objects.filter(context__course=course)
    gone = listings.filter(state=Listing.State.LEFT).values("identity__user")
    # One who was removed before, but is on the course, was put back by a lecturer and so stays.
    staying = listings.exclude(state=Listing.State.LEFT).values("identity__user")
    return course.class_list().filter(user__in=gone).exclude(user__in=staying)


def remove(course: Course) -> None:
    members.lock(course)
    # They may have moved to another LMS course that is connected to it, whose list is not read yet.
    unread = Q(sync__finished_at=None) | Q(sync__failures__gt=0)
    unread |= Q(sync__due_at__lte=timezone.now() + _SOON)
    if course.lti_contexts.filter(unread, platform__is_active=True).exists():
        return
    sitting = Sitting.objects.filter(assignment__course=course, finished_at=None).values("student")
    leaving = list(left(course).exclude(user__in=sitting).values_list("user", flat=True))
    if not leaving or len(leaving) > max(_A_FEW, course.class_list().count() / 2):
        return
    members.remove(course, leaving)
    listings = Listing.objects.filter(context__course=course, identity__user__in=leaving)
    listings.update(state=Listing.State.REMOVED)


def bring_back(course: Course, user: User) -> None:
    """Puts back a student whom a sync removed, with their extra time. Lock the course first.

    It does nothing if a lecturer removed them.
    """
    listings = Listing.objects.filter(context__course=course, identity__user=user)
    if not listings.filter(state=Listing.State.REMOVED).update(state=Listing.State.LEFT):
        return
    if removal := course.removals.filter(user=user, role=Role.STUDENT).first():
        course.memberships.get_or_create(user=user, defaults=removal.details())
        removal.delete()
