"""A small course with one of everything that a URL can name, for the tests that walk the site."""

from django.contrib.auth.tokens import default_token_generator
from django.urls import URLResolver, get_resolver, reverse
from django.utils.http import urlsafe_base64_encode

from marking.api import tokens
from marking.api.models import Batch
from marking.assignments.tasks import mark_submission
from marking.assignments.work import sittings, sketches
from marking.assignments.work.attempts import open_attempt
from marking.assignments.work.sketch_files import read_sketch
from marking.assignments.work.submissions import store_submission
from marking.authoring.drafts import start_draft
from marking.courses.accounts.personal_links import PersonalLink
from marking.courses.accounts.users import first_run_token, no_password
from marking.courses.enrolment import joining
from marking.courses.models import Course, User
from marking.gradebook import queries
from marking.gradebook.models import ScriptUpload
from marking.gradebook.regrades import batches, switching
from marking.lti.models import Platform
from marking.printing.models import PrintJob
from tests.support.classroom import ONE_SLIP, TIE, enrol, set_tie
from tests.support.sample_files import photo

#: The routes that are about an exam or a practice set. The rest are given the homework.
_OF_EXAM = {
    "exam",
    "start-exam",
    "hand-in",
    "exam-clock",
    "sittings",
    "api-start-exam",
    "api-hand-in",
}
_OF_PRACTICE = {"check-step", "see-solution", "new-variant", "progress", "api-new-variant"}


def routes(resolver=None):
    """The names of each route's arguments, by its name. Django's admin is left to Django."""
    found = {}
    for pattern in (resolver or get_resolver()).url_patterns:
        if not isinstance(pattern, URLResolver):
            inner = {pattern.name: []}
        else:
            inner = {} if pattern.app_name == "admin" else routes(pattern)
        for name, arguments in inner.items():
            assert name not in (None, *found), f"{pattern} needs a name of its own"
            found[name] = [*pattern.pattern.regex.groupindex, *arguments]
    return found


class Campus:
    def __init__(self, title="Steel"):
        self.course = course = Course.objects.create(title=title, time_zone="Europe/London")
        self.lecturer = enrol(course, f"{title}-lecturer", "lecturer")
        self.assistant = enrol(course, f"{title}-assistant", "assistant")
        self.student = enrol(course, f"{title}-student")
        self.classmate = enrol(course, f"{title}-classmate")
        listed = User.objects.create(
            username=f"{title}-listed", student_account=True, password=no_password()
        )
        course.memberships.create(user=listed, student_number="0071")
        joining.set_joining(course, True)
        invitation = joining.invite(course, "invited@example.org", "assistant", self.lecturer)

        # Every campus's lecturer has published the same text.
        own = start_draft(self.lecturer, TIE)
        version = own.add_version(TIE)

        question = set_tie(course, tries=3, hint_percent=25)
        self.exam = set_tie(course, mode="exam", minutes=60, access_code="tie")
        self.practice = set_tie(course, mode="practice")
        self.sitting = sittings.start(self.exam.assignment, self.student, "tie")
        self.homework, self.own = question.assignment, own

        attempt = open_attempt(question, self.student)
        sketches.attach(attempt, "holes", "holes.png", read_sketch(photo()))
        submission = self._submit(attempt)
        self._submit(open_attempt(self.practice, self.student))
        query = queries.ask(submission, "N_Ed", "Is my method right?")
        queries.reply(query, "The loads need their factors.", self.assistant)
        queries.ask(submission, "N_Ed", "Which factors?")
        rules = {"follow_through_percent": 50}
        batches.run(regrade := switching.start(self.homework, self.lecturer, "Why", rules=rules))
        upload = ScriptUpload.objects.create(
            question=question,
            name="typed.csv",
            content=b"student,seed,N_Ed\n0071,,191\nnobody,,1\n",
            decimal_mark="point",
            printed_from=question.version,
            by=self.lecturer,
        )

        asked = {"name": version.name, "title": "Tie bar", "text": TIE, "count": 1, "first_seed": 1}
        self.print_job = PrintJob.objects.create(
            owner=self.lecturer, status="ready", last_seed=1, **asked
        )

        batch = Batch.objects.create(
            owner=self.lecturer, name=version.name, text=TIE, policy={}, decimal_mark="point"
        )
        tokens.issue(self.lecturer, "Marks script")
        lms = f"https://{title.lower()}.invalid"
        platform = Platform.objects.create(
            name=f"{title} LMS",
            issuer=lms,
            client_id="stepmark",
            deployment_ids=["1"],
            auth_url=f"{lms}/auth",
            token_url=f"{lms}/token",
            jwks_url=f"{lms}/jwks",
        )

        self._values = {
            "course_id": course.pk,
            "user_id": self.student.pk,
            "invitation_id": invitation.pk,
            "code": course.join_code,
            "role": "student",
            "name": version.name,
            "problem_id": own.pk,
            **self._ids(question),
            "submission_id": submission.pk,
            "number": 1,
            "step": "holes",
            "step_id": "N_Ed",
            "sketch_id": attempt.sketches.get().pk,
            "query_id": query.pk,
            "regrade_id": regrade.pk,
            "upload_id": upload.pk,
            "job_id": self.print_job.pk,
            "batch_id": batch.pk,
            "token_id": self.lecturer.api_tokens.get().pk,
            "platform_id": platform.pk,
            "nonce": "unknown",
            "by": "step",
            "kind": "csv",
        }
        self._special = {
            **dict.fromkeys(_OF_EXAM, self._ids(self.exam)),
            **dict.fromkeys(_OF_PRACTICE, self._ids(self.practice)),
            "first-run": {"token": first_run_token()},
            "invitation": {"token": invitation.token},
            "personal-link": {"token": PersonalLink.issue(listed, self.lecturer).token},
            "reset-password": {
                "uidb64": urlsafe_base64_encode(str(listed.pk).encode()),
                "token": default_token_generator.make_token(listed),
            },
        }
        self._routes = routes()

    def arguments(self, route):
        values = self._values | self._special.get(route, {})
        return {name: values[name] for name in self._routes[route]}

    def url(self, route, **others):
        return reverse(route, kwargs=self.arguments(route) | others)

    def _ids(self, question):
        return {
            "assignment_id": question.assignment_id,
            "question_id": question.pk,
            "attempt_id": open_attempt(question, self.student).pk,
        }

    @staticmethod
    def _submit(attempt):
        submission, _ = store_submission(attempt, ONE_SLIP, "point")
        mark_submission(submission.pk)
        return submission
