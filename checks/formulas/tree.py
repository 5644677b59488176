"""A formula's tree, which is what gets checked, compiled, printed and altered."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from checks.units import ONE, Quantity, Unit


@dataclass(frozen=True, slots=True)
class Number:
    """A constant as written: `1.35`, `100[mm]`."""

    number: float
    unit: Unit = ONE

    @property
    def value(self) -> float:
        return Quantity(self.number, self.unit).value


@dataclass(frozen=True, slots=True)
class Text:
    text: str


@dataclass(frozen=True, slots=True)
class Name:
    """A given, a value, a step, or a section's property (`section.I_z`)."""

    name: str


@dataclass(frozen=True, slots=True)
class Apply:
    """An operator, function or table on its arguments.

    `op` is one of `+ - * / ^`, `neg`, `< <= > >= == !=`, `and`, `or`, `not`, `if` (condition, then,
    otherwise), a constant without arguments (`pi`, `inf`, `true`, `false`), a function or a table.
    """

    op: str
    args: tuple["Formula", ...] = ()


@dataclass(frozen=True, slots=True)
class Trial:
    """`trial(lambda_F, m_2=0)`: what a name would be if others had other values.

    The graph writes each one out in full when it is built, so none reaches a compiled formula.
    """

    target: str
    names: tuple[str, ...]
    args: tuple["Formula", ...]


Formula = Number | Text | Name | Apply | Trial
Value = float | bool | str

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
INFINITY = Apply("inf")


def children(formula: Formula) -> tuple[Formula, ...]:
    return formula.args if isinstance(formula, Apply | Trial) else ()


def walk(formula: Formula) -> Iterator[Formula]:
    """Yield every node, parents first, left to right."""
    pending = [formula]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(children(node)))


def names_in(formula: Formula) -> tuple[str, ...]:
    """The names that a formula reads, in order of first use."""
    return tuple(dict.fromkeys(node.name for node in walk(formula) if isinstance(node, Name)))


def branches(formula: Formula) -> list[Formula]:
    """Yield each result that a formula's `if`s can choose."""
    if isinstance(formula, Apply) and formula.op == "if":
        return [*branches(formula.args[1]), *branches(formula.args[2])]
    return [formula]


def transform(formula: Formula, change: Callable[[Formula], Formula]) -> Formula:
    """Rebuild the tree from its leaves up, passing each node through `change`."""
    if isinstance(formula, Apply | Trial):
        formula = replace(formula, args=tuple(transform(arg, change) for arg in formula.args))
    return change(formula)


def substitute(formula: Formula, bindings: Mapping[str, Formula]) -> Formula:
    """Replace names by formulas. A section bound to another takes its properties along."""

    def bound(name: str) -> Formula:
        owner, dot, attribute = name.partition(".")
        section = bindings.get(owner)
        if dot and isinstance(section, Name):
            return Name(f"{section.name}.{attribute}")
        return bindings.get(name, Name(name))

    def renamed(name: str) -> str:
        target = bound(name)
        return target.name if isinstance(target, Name) else name

    def change(node: Formula) -> Formula:
        match node:
            case Name(name):
                return bound(name)
            case Trial(target, names, args):
                return Trial(renamed(target), tuple(map(renamed, names)), args)
            case Apply("min", (limited, limit)) if limit == INFINITY:
                return limited
        return node

    return transform(formula, change)
