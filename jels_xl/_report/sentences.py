"""A solved lane in sentences, for the Results sheet and the terminal."""

from typing import Any

from .._wording import counted, figure, money


def in_words(record: dict[str, Any], weight_unit: str | None) -> str:
    """What goes with a solved lane's advice."""

    def weight(key: str) -> str:
        return f"{figure(round(record[key], 2))} {weight_unit or ''}".strip()

    source = {"estimate": "the paper's estimate", "tariff": "the tariff"}.get(
        record["tariff"], record["tariff"]
    )
    goes = {
        "own weight": "at its own weight",
        "over-declared": f"over-declared as {weight('billed_weight')}",
        "full trucks": f"as {counted(record['trucks'], 'full truck')}",
    }.get(record["shipping"], f"in {record['trucks']} trucks ({record['shipping']})")
    sentences = [
        f"The two together pay {money(record['total_cost'])} a year.",
        f"A delivery weighs {weight('shipment_weight')} and goes {goes}, for "
        f"{money(record['freight_per_shipment'])} on {source}.",
        record["runner_up"]
        and f"{record['runner_up']} would cost {money(record['runner_up_extra_cost'])} a year more.",
        record["binding_limit"]
        and f"Limits that bind ({record['binding_limit']}) cost {money(record['limit_cost'] or 0)} a year.",
        record["max_backlog"] and f"The largest backlog is {record['max_backlog']:,.1f} units.",
        record["safety_stock"] and f"Safety stock is {record['safety_stock']:,.1f} units.",
        record["reorder_point"] is not None and f"Reorder at {record['reorder_point']:,.1f} units.",
        record["note"],
    ]
    return " ".join(sentence for sentence in sentences if sentence)
