"""A database from before modes, editions and hand marks."""

from tests.support.classroom import RIGHT, TIE

EARLIER = [(app, "0001_initial") for app in ("assignments", "courses", "problems")]


def store_earlier_work(apps):
    def make(model, **fields):
        return apps.get_model(model).objects.create(**fields)

    course, student = make("courses.Course", title="Steel"), make("courses.User", username="ann")
    make("courses.Membership", course=course, user=student, role="student")
    version = make("problems.ProblemVersion", name="tie", text=TIE)
    variant = make("problems.StoredVariant", version=version, givens={})
    sheet = make("assignments.Assignment", course=course, title="Sheet 1")
    question = make("assignments.Question", assignment=sheet, position=1, version=version, marks=5)
    own = {"student": student, "variant": variant, "shares_variant": False}
    attempt = make("assignments.Attempt", question=question, **own)
    submission = make("assignments.Submission", attempt=attempt, number=1, answers=RIGHT)
    make("assignments.Marking", submission=submission, status="marked", score=5, policy={})
