"""How each kind of step and its key are shown, and what `validate` checks of it."""

from checks.nodes import Kind
from problems.kinds.base import KindDisplay
from problems.kinds.choice import ChoiceDisplay
from problems.kinds.expression import ExpressionDisplay
from problems.kinds.number import NumberDisplay
from problems.kinds.open import OpenDisplay
from problems.kinds.verdict import VerdictDisplay

KINDS: dict[Kind, KindDisplay] = {
    Kind.NUMBER: NumberDisplay(),
    Kind.VERDICT: VerdictDisplay(),
    Kind.CHOICE: ChoiceDisplay(),
    Kind.EXPRESSION: ExpressionDisplay(),
    Kind.OPEN: OpenDisplay(),
}
