"""What the user says about a file beyond its cells."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class ReadOptions:
    """`mapping` is field → column. `mapped` collects the fields that some table then used."""

    mapping: dict[str, str] = field(default_factory=dict)
    terms: dict[str, float] = field(default_factory=dict)
    encoding: str | None = None
    sheet: str | None = None
    mapped: set[str] = field(default_factory=set)
