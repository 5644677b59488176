"""Strings that are HTML already."""


class Html(str):
    """Templates leave it unescaped, by the `__html__` convention. What is made from it is text."""

    __slots__ = ()

    def __html__(self) -> "Html":
        return self
