"""How a name prints: `lambda_LT` is λ with the subscript LT, and `M_b_Rd` is M with b,Rd."""

from dataclasses import dataclass

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu "
    "nu xi omicron pi rho sigma tau upsilon phi chi psi omega"
)
_SMALL_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK = _SMALL_GREEK | {name.title(): letter.upper() for name, letter in _SMALL_GREEK.items()}

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_OVERLINE = "\N{COMBINING MACRON}"


@dataclass(frozen=True, slots=True)
class Symbol:
    base: str
    subscript: str = ""
    bar: bool = False

    @classmethod
    def of(cls, name: str) -> "Symbol":
        """The symbol for a name. `lambdabar_F` carries a bar; `section.t_f` is t_f."""
        base, *subscripts = name.rpartition(".")[2].split("_")
        stem = base.removesuffix("bar")
        bar = stem != base and (stem in GREEK or len(stem) == 1)
        base = stem if bar else base
        subscript = ",".join(GREEK.get(part, part) for part in subscripts if part)
        return cls(GREEK.get(base, base), subscript, bar)

    def with_subscript(self, extra: str) -> "Symbol":
        return Symbol(self.base, ",".join(filter(None, (self.subscript, extra))), self.bar)

    def __str__(self) -> str:
        """Print it as plain text: m₂, h_w, M_b,Rd."""
        base = self.base + _OVERLINE * self.bar
        if self.subscript.isdigit():
            return base + self.subscript.translate(_LOWERED)
        return f"{base}_{self.subscript}" if self.subscript else base
