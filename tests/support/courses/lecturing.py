"""A lecturer's side of the small course, for tests that need no real commits."""

from datetime import timedelta

from django.utils import timezone

from marking.assignments.models import Draft, Sitting
from marking.assignments.tasks import mark_submission
from marking.assignments.work import sittings
from marking.assignments.work.attempts import open_attempt
from marking.assignments.work.submissions import store_submission
from tests.support.classroom import enrol, set_tie, signed_in, text_of


def minutes_on(minutes):
    return timezone.now() + timedelta(minutes=minutes)


def typed(moment):
    return f"{moment:%Y-%m-%dT%H:%M}"


class Lecturer:
    """The lecturer of a new course, on which the tie is set under these rules."""

    def __init__(self, zone="UTC", **rules):
        self.question = set_tie(**rules)
        self.assignment = self.question.assignment
        self.course = self.assignment.course
        self.course.time_zone = zone
        self.course.save()
        self.client = signed_in(enrol(self.course, "lecturer", "lecturer"))

    def url(self, page):
        return f"/assignments/{self.assignment.pk}/{page}/"

    def reads(self, page, **query):
        return text_of(self.client.get(self.url(page), query).text)

    def stored(self):
        self.assignment.refresh_from_db()
        return self.assignment

    def post(self, url, fields, accept=False):
        reply = self.client.post(url, fields)
        if accept:
            token = reply.text.split('name="accepted" value="')[1].split('"')[0]
            reply = self.client.post(url, fields | {"accepted": token})
        return reply

    def hands_in(self, name, answers, **when):
        """A new student, whose homework is submitted and marked."""
        student = enrol(self.course, name)
        attempt = open_attempt(self.question, student)
        mark_submission(store_submission(attempt, answers, "point", **when)[0].pk)
        return student

    def seats(self, name, minutes_ago=0, answers=None, finish=False):
        """A new student, who started the exam so long ago and has saved these answers."""
        student = enrol(self.course, name)
        sitting = Sitting.objects.create(
            assignment=self.assignment, student=student, started_at=minutes_on(-minutes_ago)
        )
        attempt = open_attempt(self.question, student)
        if answers:
            Draft.objects.filter(attempt=attempt).update(answers=answers, saved_at=minutes_on(-2))
        if finish:
            sittings.finish(sitting, Sitting.Ending.SUBMITTED)
            for submission in attempt.submissions.all():
                mark_submission(submission.pk)
        return student
