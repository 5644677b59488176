"""A class whose work is stored and marked directly, and its staff's view through the client."""

from django.urls import reverse

from marking.assignments.tasks import mark_submission
from marking.assignments.work.attempts import open_attempt
from marking.assignments.work.submissions import store_submission
from tests.support.classroom import enrol, set_tie, signed_in, text_of


class Class:
    """One tie question: 5 marks from the marker, and an open part of 3."""

    def __init__(self, course=None, **rules):
        self.question = set_tie(course, **rules)
        self.assignment = self.question.assignment
        self.course = self.assignment.course

    def user(self, username, role="student"):
        member = self.course.memberships.filter(user__username=username).first()
        return member.user if member else enrol(self.course, username, role)

    def client(self, username, role="student"):
        return signed_in(self.user(username, role))

    def staff(self, username="assistant"):
        return self.client(username, "assistant")

    def open(self, username):
        return open_attempt(self.question, self.user(username))

    def submit(self, username, answers, **details):
        submission, _ = store_submission(self.open(username), answers, "point", **details)
        mark_submission(submission.pk)
        return submission

    def scores(self):
        page = self.staff().get(self.assignment.get_absolute_url()).context["page"]
        return {line.member.user.username: line.score for line in page}


def read(client, route, *args, **query):
    response = client.get(reverse(route, args=args), query)
    assert response.status_code == 200
    return text_of(response.text)


def post_override(client, submission, step, score, text="Checked.", **fields):
    url = reverse("override", args=[submission.pk, step])
    return client.post(url, {"score": score, "text": text} | fields, follow=True)
