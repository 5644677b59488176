"""What `validate` found out about a problem."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from checks.errors import listed
from checks.units import format_number
from problems.variants import Variant


class Remark(NamedTuple):
    line: int
    message: str


class StepRange(NamedTuple):
    id: str
    low: float
    high: float
    unit: str


@dataclass
class Report:
    #: A fault stops the problem from being published. A warning does not.
    faults: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    variants: int = 0
    different: int = 0
    #: The share of all the draws that a `require` turned down.
    rejected_share: float = 0.0
    #: The share of variants in which each verdict is yes, and in which all are.
    verdicts: dict[str, float] = field(default_factory=dict)
    all_pass_share: float | None = None
    ranges: list[StepRange] = field(default_factory=list)


def share_with_seeds(chosen: Sequence[Variant], drawn: Sequence[Variant]) -> str:
    """Word a share of the variants, as in "4% of variants (try seeds 3, 17 and 40)"."""
    seeds = listed([str(variant.seed) for variant in chosen[:3]])
    share = percent(len(chosen) / len(drawn))
    return f"{share} of variants (try seed{'s' * (len(chosen) > 1)} {seeds})"


def percent(share: float) -> str:
    return f"{format_number(100 * share, 2)}%"
