"""Calendars beside going apart, a common cycle, stockpyl's heuristic and HiGHS, on the same seeded groups."""

import time

import highspy
import numpy as np

import jels_xl as jels
from tests.benchmarks import plain
from tests.benchmarks.timing import heading, row, seconds
from tests.support.example import TABLE_I

EVERY = (1, 2, 3, 4, 6, 8, 12, 24)


def lanes(count, size, seed=14):
    """Buyers' items. A group ships about as much in a year whatever its size, so that it fits a truck."""
    random = np.random.default_rng([seed, count, size])

    def spread(low, high):
        return np.exp(random.uniform(np.log(low), np.log(high), count))

    return {
        "delivery_group": [f"G{lane // size}" for lane in range(count)],
        "demand": (spread(200, 20_000) * min(1, 50 / size)).round(),
        "order_cost": spread(3, 30).round(),
        "buyer_holding_cost": spread(1, 40).round(2),
        "unit_weight": spread(0.5, 25).round(2),
        "shared_cost": np.full(count, 100.0),
    }


def charges(weights):
    weights = np.asarray(weights)[..., None]
    each = np.where(weights <= plain.HIGH, plain.FLAT + plain.RATE * np.maximum(weights, plain.LOW), np.inf)
    return each.min(axis=-1)


def own_costs(group, days):
    lots = group["demand"] * days / 365
    return np.where(
        lots >= 1, group["order_cost"] * 365 / days + group["buyer_holding_cost"] * lots / 2, np.inf
    )


def common_cycle(group):
    days = np.arange(1, 366)
    trucks = 100 + charges((group["demand"] * group["unit_weight"]).sum() * days / 365)
    return (own_costs(group, days[:, None]).sum(axis=1) + trucks * 365 / days).min()


def highs(group, alone, cycle, limit):
    """The same calendars at one cycle, as a mixed-integer model. Any band that may bill a load can be
    chosen.
    """
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("time_limit", limit)
    loads, runs = [0] * 24, 365 / (24 * cycle)
    for lane, by_itself in enumerate(alone):
        slots = [model.addBinary(by_itself)]
        for k in EVERY:
            cost = own_costs(group, k * cycle)[lane]
            weight = group["demand"][lane] * group["unit_weight"][lane] * k * cycle / 365
            for first in range(k) if cost < by_itself else ():
                slots.append(model.addBinary(cost))
                for delivery in range(first, 24, k):
                    loads[delivery] = loads[delivery] + weight * slots[-1]
        model.addConstr(sum(slots) == 1)
    for load in loads:
        add_bands(model, load, runs)
    model.run()
    return model.getObjectiveValue() if model.getInfo().primal_solution_status == 2 else np.inf


def add_bands(model, load, runs):
    picks = [model.addBinary(runs * (100 + flat)) for flat in plain.FLAT]
    billed = [model.addVariable(obj=runs * rate) for rate in plain.RATE]
    model.addConstr(sum(picks) <= 1)
    model.addConstr(sum(billed) - load >= 0)
    for pick, weight, low, high in zip(picks, billed, plain.LOW, plain.HIGH, strict=True):
        model.addConstr(weight >= low * pick)
        model.addConstr(weight <= high * pick)


def part(columns, size, number):
    return {name: values[number * size : (number + 1) * size] for name, values in columns.items()}


def quality(groups=10):
    from stockpyl.eoq import joint_replenishment_problem_silver_heuristic as silver

    heading("Lanes", "Ours, a group", "Gap to the bound", "Apart", "Common cycle", "stockpyl, no freight")
    for size in (3, 8, 20, 50, 200):
        columns = lanes(size * groups, size)
        ours, free = jels.groups(columns, TABLE_I), jels.groups(columns)["total_cost"]
        (taken,) = seconds(lambda given=columns: jels.groups(given, TABLE_I), repeats=1)
        each = [part(columns, size, number) for number in range(groups)]
        inputs = ("order_cost", "buyer_holding_cost", "demand")
        heuristic = [silver(100, *(group[name].tolist() for name in inputs))[-1] for group in each]
        costs = (ours["apart_cost"], np.array(list(map(common_cycle, each))))
        excess = [*(cost / ours["total_cost"] - 1 for cost in costs), heuristic / free - 1]
        row(
            f"{size}",
            f"{taken / groups * 1000:.0f} ms",
            f"{ours['gap'].mean():.2%}",
            *(f"{e.mean():+.1%}" for e in excess),
        )


def against_highs(limit=2.0):
    heading("Lanes", "Ours", "HiGHS, on up to 12 cycles", "Our cost over its best")
    for size in (8, 20, 50):
        group = lanes(size, size, seed=15)
        alone = jels.solve({k: v for k, v in group.items() if k != "delivery_group"}, TABLE_I)["total_cost"]
        (taken,) = seconds(lambda given=group: jels.groups(given, TABLE_I), repeats=3)
        ours, start = jels.groups(group, TABLE_I).records()[0], time.perf_counter()
        cycles = {round(ours["cycle_days"] * share) or 1 for share in [1, *np.geomspace(0.4, 2.2, 11)]}
        best = min(highs(group, alone, cycle, limit) for cycle in cycles)
        theirs = time.perf_counter() - start
        row(
            f"{size}",
            f"{taken * 1000:.0f} ms",
            f"{theirs:.1f} s, {theirs / taken:.0f}×",
            f"{ours['total_cost'] / best - 1:+.2%}",
        )


def speed():
    from tests.benchmarks.speed import report

    def taken(count, size, grouped=True, repeats=1):
        columns = lanes(count, size)
        given = jels.Lanes(**(columns if grouped else columns | {"delivery_group": None}))
        return seconds(lambda: jels.solve(given, TABLE_I), repeats=repeats)[0]

    many = taken(10_000, 20)
    report("10,000 lanes in groups of 20", many, "apart", taken(10_000, 20, False, 9), "≤ 1,000×")
    report("The same", many, "1,000 lanes", taken(1000, 20), "≤ 15×")
    report("One group of 2,000", taken(2000, 2000), "one of 200", taken(200, 200, repeats=3), "≤ 15×")
