"""A many-lane run at a glance: totals, the largest savings, and the lanes that need attention."""

from dataclasses import dataclass

import numpy as np

from ..table import OK, Column, Table, subset, table_of
from .results import Results

_ATTENTION = (Column("lane", "Lane", "text"), Column("problem", "What needs attention", "text"))
_BASELINES = (("saving_over_current", "today"), ("saving_over_paper", "the paper's procedure"))


@dataclass(frozen=True)
class Summary:
    """`counts` and `totals` are labelled figures. Savings are over `baseline`, if there is one."""

    counts: list[tuple[str, int]]
    totals: list[tuple[str, float]]
    baseline: str
    savings: Table
    attention: Table
    needing_attention: int


def summary_of(results: Results, most: int) -> Summary:
    failed = results["status"] != OK
    noted = results["note"].astype(bool)
    counts = [("Lanes solved", int((~failed).sum())), ("Lanes with errors", int(failed.sum()))]
    totals = [
        (f"{party} cost per year", float(np.nansum(results[f"{party.lower()}_cost"])))
        for party in ("Vendor", "Buyer", "Total")
    ]
    known = [(key, words) for key, words in _BASELINES if (np.nan_to_num(results[key]) != 0).any()]
    for key, words in known:
        compared = int((~np.isnan(results[key])).sum())
        label = f"Saving over {words} ({compared:,} of {len(results):,} lanes)"
        totals.append((label, float(np.nansum(results[key]))))
    key, baseline = known[0] if known else (_BASELINES[0][0], "")
    saving = np.nan_to_num(results[key])
    largest = np.argsort(-saving, kind="stable")[: min(most, int((saving >= 0.005).sum()))]
    flagged = np.concatenate([np.flatnonzero(failed), np.flatnonzero(noted)])
    attention = [
        {"lane": results["lane"][i], "problem": results["status" if failed[i] else "note"][i]}
        for i in flagged[:most].tolist()
    ]
    savings = subset(results, ("lane", "advice", "total_cost", key), largest)
    return Summary(counts, totals, baseline, savings, table_of(_ATTENTION, attention), len(flagged))
