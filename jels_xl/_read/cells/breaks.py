"""Weight breaks as carriers write them: "228-420 lb", "10,000+", "bis 30 kg", "M5C", "-45"."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias

from .grid import Cell
from .measures import Measure, measure_of
from .numbers import DIGITS, tidy, without_accents

Family: TypeAlias = Literal["plain", "ltl", "air", "up to"]


@dataclass(frozen=True)
class Bound:
    """Digits still as typed, since the decimal mark is not yet known."""

    digits: str
    measure: Measure
    excluded: bool = False


@dataclass(frozen=True)
class Label:
    low: Bound | None = None
    high: Bound | None = None
    family: Family = "plain"
    starred: bool = False
    truckload: bool = False


def _weight(name: str) -> str:
    units = "lbs?|pounds?|kgs?|kilos?|g|grams?|oz|t|tonnes?|cwt"
    return rf"(?P<{name}>{DIGITS}) ?(?:(?P<{name}_unit>{units})\b\.?)?"


_LOW, _HIGH = _weight("low"), _weight("high")
_OVER = r"(?P<low_out>>|over|above|more than|uber|ueber|plus de|au-dela de)"
_FROM = r"(?:>=|≥|from|ab|von|de|a partir de|des)"
_UNDER = r"(?P<high_out><|under|below|less than|unter|moins de)"
_UP_TO = r"(?:<=|≤|up ?to|to|max\.?|not over|bis(?: zu)?|jusqu'? ?a|hasta|fino a|tot|t/m)"
_OPEN_END = r"(?:\+|-|(?:and|or|&) (?:up|over|above|more|heavier)|plus|et plus|und mehr)"
_PATTERNS: tuple[tuple[Family, str], ...] = (
    ("plain", rf"(?:{_OVER}|{_FROM})? ?{_LOW} ?(?:(?:-|\.\.+|a|{_UP_TO}) ?|(?=<)|,? ){_UNDER}? ?{_HIGH}"),
    ("up to", rf"(?:{_UNDER}|{_UP_TO}) ?{_HIGH}"),
    ("up to", rf"{_HIGH} ?(?:or|and) (?:less|under|below)"),
    ("plain", rf"(?:{_OVER}|{_FROM}) ?{_LOW}"),
    ("plain", rf"{_LOW} ?{_OPEN_END} ?(?P<last_unit>lbs?|kgs?)?"),
    ("air", rf"[+q] ?{_LOW}"),
    ("air", rf"(?P<high_out>-) ?{_HIGH}"),
)
_LTL = re.compile(r"([lm]?) ?(\d{1,2}) ?([cm])")
_TRUCK = re.compile(rf"(?:f?tl|(?:full )?truck ?(?:load)?)\b[ :(]*(?:{_UP_TO}|of)? ?(?:{_LOW})?\)?")
_ONE_NUMBER = re.compile(DIGITS)


def label_of(cell: Cell) -> Label | None:
    """A break that says which side of its weight it means. A bare number does not."""
    return _parse(cell) if isinstance(cell, str) and len(cell) < 80 else None


@lru_cache(maxsize=4096)
def _parse(cell: str) -> Label | None:
    text = without_accents(tidy(cell).casefold().removeprefix("'"))
    starred, text = "*" in text, text.replace("*", "").strip()
    if _ONE_NUMBER.fullmatch(text):
        return None
    if text in ("n", "normal"):
        return Label(Bound("0", Measure()), family="air")
    if code := _LTL.fullmatch(text):
        weight = Bound(str(int(code[2]) * (100 if code[3] == "c" else 1000)), Measure(), code[1] == "l")
        return Label(high=weight, family="ltl") if code[1] == "l" else Label(weight, family="ltl")
    if truck := _TRUCK.fullmatch(text):
        return Label(_bound(truck, "low"), truckload=True)
    for family, pattern in _PATTERNS:
        if (match := re.fullmatch(pattern, text)) and not _is_one_weight(text):
            return Label(_bound(match, "low"), _bound(match, "high"), family, starred)
    return None


def _is_one_weight(text: str) -> bool:
    """ "1 000 kg" is a thousand, not a range from 1."""
    return re.fullmatch(r"[\d .,']+[a-z]*", text) is not None


def _bound(match: re.Match[str], name: str) -> Bound | None:
    found = match.groupdict()
    if not found.get(name):
        return None
    unit = found[f"{name}_unit"] or found.get("high_unit") or found.get("low_unit") or found.get("last_unit")
    return Bound(found[name], measure_of(unit or ""), bool(found.get(f"{name}_out")))
