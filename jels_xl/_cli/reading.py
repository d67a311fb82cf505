"""What the commands have in common in reading their files."""

from argparse import Namespace
from dataclasses import replace

from .._errors import JelsError
from .._model.freight.book import RateBook
from .._read.answers import checked
from .._read.arguments import terms_from
from .._read.inputs import Inputs, check_mapping, read_inputs
from .._read.options import ReadOptions
from .._wording import quoted
from .output import check_output, warn


def read_options(options: Namespace) -> ReadOptions:
    mapping = {}
    for entry in options.map:
        name, _, column = entry.partition("=")
        if not column.strip():
            raise JelsError(f"--map {quoted(entry)}: write it as FIELD=COLUMN, such as rate=Price.")
        mapping[name.strip()] = column.strip()
    check_mapping(mapping)
    terms = terms_from(
        discount=options.discount,
        fuel_surcharge=options.fuel_surcharge,
        minimum_charge=options.minimum_charge,
    )
    for entry in options.answer:
        if "=" not in entry:
            raise JelsError(f"--answer {quoted(entry)}: write it as KEY=VALUE, such as per=kg.")
    answers = checked(entry.partition("=")[::2] for entry in options.answer)
    sheet = getattr(options, "sheet", None)
    return ReadOptions(mapping, terms, options.encoding, sheet, answers, options.answers, "terminal")


def load(options: Namespace) -> Inputs:
    if options.output:
        check_output(
            options.output, (".xlsx", ".csv", ".json"), [options.file, *options.rates, options.answers]
        )
    inputs = read_inputs(options.file, options.rates, read_options(options))
    warn(inputs.notices)
    return (
        replace(inputs, lanes=inputs.lanes.with_tariff(""), book=RateBook()) if options.no_rates else inputs
    )
