"""The commands that need freight rates alone."""

import json
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict

from .._model.fields import LANE_FIELD, RATE_FIELD
from .._model.freight.book import RateBook
from .._model.freight.rating import (
    FREIGHT_COLUMNS,
    RATES_COLUMNS,
    curve_at,
    describe_rates,
    effective_bands,
    rate_weight,
)
from .._model.freight.tariff import Tariff, title_of
from .._model.table import table_of
from .._read.arguments import argument
from .._read.inputs import read_rate_file
from .._report.text import as_aligned, for_terminal
from .shared import read_options, show, warn


def _book(options: Namespace) -> RateBook:
    book, notices = read_rate_file(options.rates, read_options(options))
    warn(notices)
    return book


def _distance(options: Namespace, tariff: Tariff) -> float | None:
    if options.distance is None:
        return None
    return argument(
        "--distance", options.distance, LANE_FIELD["distance"], ("distance", tariff.distance_unit)
    )


def freight(options: Namespace) -> int:
    book = _book(options)
    tariff = book.tariff(options.tariff)
    weight = argument("WEIGHT", options.weight, RATE_FIELD["to_weight"], ("weight", tariff.weight_unit))
    charged = asdict(rate_weight(curve_at(tariff, _distance(options, tariff)), weight))
    if options.format == "json":
        print(json.dumps(charged))
    else:
        table = table_of(FREIGHT_COLUMNS, [charged])
        show(table, options.format, lambda: as_aligned(table, table.columns))
    return 0


def rates(options: Namespace) -> int:
    book = _book(options)
    if options.tariff:
        book = RateBook([book.tariff(options.tariff)])
    distances = [_distance(options, tariff) for tariff in book.tariffs]

    def readable() -> Iterator[str]:
        for tariff, distance in zip(book.tariffs, distances, strict=True):
            bands = effective_bands(tariff, distance)
            yield for_terminal(f"Read {title_of(tariff.name)} as: {bands[0]['read_as']}") + "\n"
            yield from as_aligned(
                table_of(RATES_COLUMNS, bands),
                ("from_weight", "to_weight", "flat_charge", "rate", "billed_as"),
            )
            yield "\n"
        for name, why in book.spoiled.items():
            yield for_terminal(f"Could not read {title_of(name)}. {why}") + "\n"

    show(describe_rates(book, distances), options.format, readable)
    return 1 if book.spoiled else 0
