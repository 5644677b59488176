"""Strings that are HTML already."""


class Html(str):
    """HTML that templates do not escape again. Joining or slicing it gives a plain `str`."""

    __slots__ = ()

    def __html__(self) -> "Html":
        return self
