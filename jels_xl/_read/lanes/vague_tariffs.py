"""A column headed "Class" or "Zone" is the tariff only if the rates bear that out."""

from ..._model.freight.book import RateBook
from ..._model.lanes.table import LaneTable
from ..cells.headers import key_of


def without_vague_tariffs(lanes: LaneTable, book: RateBook) -> LaneTable:
    """The reader gives such a column both as the tariff and among those carried."""
    for header, values in lanes.carried.items():
        key, texts = key_of(header), set(lanes.tariff_texts) - {""}
        if key not in ("class", "zone") or not texts or not set(values.tolist()) - {""} <= texts:
            continue
        is_named = any(book.knows(text) or "*" in text or ";" in text for text in texts)
        # A freight class is a number; and a zone that the rates lack is a gap in them.
        is_freight = any(text[0].isdigit() for text in texts) if key == "class" else bool(book)
        if not is_named and not is_freight:
            return lanes.with_tariff("")
    return lanes
