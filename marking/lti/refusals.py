"""The error for a request from an LMS that is refused, and the advice that it often gives."""

from checks.errors import InputError

AGAIN = "Go back to your course in the LMS, and open the link again."
TELL = "If it happens again, show this page to whoever runs Stepmark."


class Refusal(InputError):
    """A refused request, shown as a page. The cause has only our own words, so it may be logged."""

    def __init__(self, cause: str, advice: str, status: int = 400) -> None:
        super().__init__(f"{cause}. {advice}")
        self.cause, self.advice, self.status = cause, advice, status
