"""What a check of an installation found."""

from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Finding:
    verdict: Literal["pass", "fail", "note"]
    subject: str
    remedy: str = ""

    def __str__(self) -> str:
        return f"{self.verdict.upper()}  {self.subject}" + (f"\n      {self.remedy}" if self.remedy else "")


def judged(holds: bool, subject: str, remedy: str) -> Finding:
    return Finding("pass", subject) if holds else Finding("fail", subject, remedy)


def is_example_answer(lot: Any, deliveries: Any, cost: Any) -> bool:
    """The optimum of the paper's example, as enumeration finds it."""
    return bool((lot, deliveries) == (454, 4) and isinstance(cost, float) and abs(cost - 66_757.97) < 0.005)
