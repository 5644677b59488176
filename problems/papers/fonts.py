"""The site's two fonts, from the packages that ship them. No font of the machine is used."""

import unicodedata
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

import typst
from fontTools.ttLib import TTFont

from checks.errors import InputError, listed

_FILES = {
    "font-source-serif-pro": "font_source_serif_pro/files/SourceSerifPro-Regular.ttf",
    "ziamath": "ziamath/fonts/STIXTwoMath-Regular.ttf",
}
#: Spaces, and marks such as the invisible times, need no glyph.
_UNSEEN = ("Zs", "Cf")
_MOST_NAMED = 5


@cache
def fonts() -> typst.Fonts:
    return typst.Fonts(False, False, [path.parent for path in _paths()])


def check_glyphs(text: str, problem: str) -> None:
    """Refuse a character that the fonts lack, for which Typst would silently print a box."""
    lacking = sorted(c for c in set(text) - _glyphs() if unicodedata.category(c) not in _UNSEEN)
    if lacking:
        names = [f"{c if c.isprintable() else ''} (U+{ord(c):04X})".strip() for c in lacking]
        more = ["others"] * (len(names) > _MOST_NAMED)
        raise InputError(
            f"`{problem}` cannot be printed, because the papers' fonts have no "
            f"{listed(names[:_MOST_NAMED] + more, 'or')}; write it another way"
        )


@cache
def _glyphs() -> frozenset[str]:
    found = set("\n\t")
    for path in _paths():
        with TTFont(path, lazy=True) as font:
            found.update(map(chr, font.getBestCmap()))
    return frozenset(found)


def _paths() -> list[Path]:
    return [Path(str(distribution(name).locate_file(file))) for name, file in _FILES.items()]
