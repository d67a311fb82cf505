"""Plans beside Wagner and Whitin, lot for lot, the steady policy and a bare HiGHS model, all priced on
Table I.
"""

import time

import highspy
import numpy as np

import jels_xl as jels
from tests.benchmarks import groups
from tests.benchmarks.timing import heading, row
from tests.support.example import TABLE_I


def case(count, weeks, is_grouped=True):
    lanes = groups.lanes(count, count, seed=15) | {"lane": [f"L{n}" for n in range(count)]}
    random = np.random.default_rng([15, count, weeks])
    season = 1 + 0.6 * np.sin(2 * np.pi * (np.arange(weeks) / 26 + random.random((count, 1))))
    demand = random.poisson(np.maximum(lanes["demand"], 3000 * (count == 1))[:, None] / 52 * season).astype(
        float
    )
    return lanes | ({} if is_grouped else {"delivery_group": None}), demand


def ours(lanes, demand, **options):
    forecast = {"lane": lanes["lane"], **dict(enumerate(demand.T, 1))}
    start = time.perf_counter()
    totals = jels.plan(lanes, TABLE_I, forecast=forecast, period_days=7, **options).totals
    return totals, time.perf_counter() - start


def cost_of(lanes, demand, lots):
    weights = lanes["unit_weight"] @ lots
    stock = (lots - demand).cumsum(axis=1).sum(axis=1) @ lanes["buyer_holding_cost"] * 7 / 365
    return (
        stock
        + lanes["order_cost"] @ (lots > 0).sum(axis=1)
        + (100 + groups.charges(weights[weights > 0])).sum()
    )


def bare(lanes, demand, limit):
    """Facility location, with a choice of band for each week. Returns its cost and HiGHS's own time."""
    model, (count, weeks) = highspy.Highs(), demand.shape
    model.silent()
    model.setOptionValue("time_limit", limit)
    model.setOptionValue("mip_rel_gap", 0.0)
    start, loads = time.perf_counter(), [[] for _ in range(weeks)]
    for lane in range(count):
        holding, met = lanes["buyer_holding_cost"][lane] * 7 / 365, [[] for _ in range(weeks)]
        for week in range(weeks):
            is_on, lot = model.addBinary(lanes["order_cost"][lane]), model.addIntegral()
            parts = [model.addVariable(obj=holding * (later - week)) for later in range(week, weeks)]
            for later, part in enumerate(parts, week):
                model.addConstr(part <= demand[lane, later] * is_on)
                met[later].append(part)
            model.addConstr(model.qsum(parts) == lot)
            loads[week].append(lanes["unit_weight"][lane] * lot)
        for week in range(weeks):
            model.addConstr(model.qsum(met[week]) == demand[lane, week])
    for load in loads:
        groups.add_bands(model, model.qsum(load), 1)
    model.run()
    return model.getObjectiveValue(), time.perf_counter() - start


def compare(patience=10):
    from stockpyl.wagner_whitin import wagner_whitin

    heading("Items × weeks", "Ours", "Gap", "Bare HiGHS", "Wagner-Whitin", "Lot for lot", "Steady policy")
    for count, weeks in ((1, 52), (20, 26)):
        lanes, demand = case(count, weeks)
        totals, taken = ours(lanes, demand)
        cost = totals["total_cost"][0]
        theirs, their_time = bare(lanes, demand, max(patience * taken, 10))
        each = zip(
            lanes["buyer_holding_cost"] * 7 / 365, lanes["order_cost"] + 100, demand.tolist(), strict=True
        )
        separately = np.array([wagner_whitin(weeks, *inputs)[0][1:] for inputs in each])
        others = (
            cost_of(lanes, demand, separately),
            cost_of(lanes, demand, demand),
            cost + totals["saving_over_steady"][0],
        )
        bare_words = f"{theirs / cost - 1:+.2%} in {their_time:.3g} s"
        row(
            f"{count} × {weeks}",
            f"{taken:.3g} s",
            f"{totals['gap'][0]:.1%}",
            bare_words,
            *(f"{c / cost - 1:+.1%}" if c < np.inf else "overfills a truck" for c in others),
        )


def speed():
    from tests.benchmarks.speed import report

    few, many = (ours(*case(count, 12, is_grouped=False))[1] for count in (10, 100))
    report("Planning 100 separate lanes over 12 weeks", many, "10 lanes", few, "≤ 15×")
