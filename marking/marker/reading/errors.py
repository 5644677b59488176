"""How the reader declines an answer."""

from checks.errors import InputError


class Unreadable(InputError):
    """The message tells the student how to mend the answer. `ambiguous`: it has two readings."""

    def __init__(self, message: str, ambiguous: bool = False) -> None:
        super().__init__(message)
        self.ambiguous = ambiguous


def two_values() -> Unreadable:
    return Unreadable("This looks like more than one value. Give just one.", ambiguous=True)


def out_of_range() -> Unreadable:
    return Unreadable("This number is too large or too small to read. Check its powers.")
