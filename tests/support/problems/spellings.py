"""Tables of typed answers, in which `|` separates the spellings of one answer."""


def spellings(*rows):
    return [(typed, *rest) for text, *rest in rows for typed in text.split("|")]
