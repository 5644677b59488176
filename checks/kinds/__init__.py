"""How each kind of step is written in a file, checked and given its key."""

from typing import Any

from checks.kinds.base import KindRules
from checks.kinds.choice import ChoiceRules
from checks.kinds.expression import ExpressionRules
from checks.kinds.number import NumberRules
from checks.kinds.open import OpenRules
from checks.kinds.verdict import VerdictRules
from checks.nodes import Kind

#: A value that is only computed takes the first kind here that fits its formula.
KINDS: dict[Kind, KindRules[Any]] = {
    Kind.NUMBER: NumberRules(),
    Kind.VERDICT: VerdictRules(),
    Kind.CHOICE: ChoiceRules(),
    Kind.EXPRESSION: ExpressionRules(),
    Kind.OPEN: OpenRules(),
}
#: The kind of a computed value until the graph has checked its formula.
DEFAULT_KIND = Kind.NUMBER
