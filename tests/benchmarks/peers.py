"""What a user would otherwise do, on the same lanes, priced by the same plain formula."""

import time

import numpy as np
from pyscipopt import Model, quicksum
from scipy.optimize import minimize
from stockpyl.eoq import economic_order_quantity

import jels_xl as jels
from tests.benchmarks import catalogue, plain
from tests.benchmarks.timing import heading, row
from tests.support.example import TABLE_I

COUNT, SCIP_COUNT = 2000, 100


def whole(lane, q):
    return min(max(round(q), 1), plain.most_units(lane))


def eoq(lane):
    """The buyer's EOQ, with no thought for freight; then the vendor's best m."""
    q = whole(
        lane, economic_order_quantity(lane["order_cost"], lane["buyer_holding_cost"], lane["demand"])[0]
    )
    return q, plain.best_deliveries(lane, q)


def slsqp(lane):
    """Real q and m on the tariff, from the paper's answer and scaled by it; then rounded, with the best m."""
    start = np.array(plain.closed_form(lane)[:2], float)
    scale = plain.total_cost(lane, *start)
    bounds = [(1 / start[0], plain.most_units(lane) / start[0]), (1 / start[1], None)]
    found = minimize(
        lambda x: plain.total_cost(lane, *(x * start)) / scale, [1, 1], method="SLSQP", bounds=bounds
    )
    q = whole(lane, found.x[0] * start[0])
    return q, plain.best_deliveries(lane, q)


def scip(lane):
    """A mixed-integer nonlinear model. Any band that may bill the weight can be chosen."""
    model, most = Model(), plain.most_units(lane)
    model.hideOutput()
    model.setParam("numerics/feastol", 1e-7)
    q = model.addVar(vtype="I", lb=1, ub=most)
    m = model.addVar(vtype="I", lb=1, ub=plain.ideal_batch(lane) + 1)
    chosen = [model.addVar(vtype="B") for _ in plain.LOW]
    billed = [model.addVar(ub=high) for high in plain.HIGH]
    model.addCons(quicksum(chosen) == 1)
    model.addCons(quicksum(billed) >= q * lane["unit_weight"])
    for pick, weight, low, high in zip(chosen, billed, plain.LOW, plain.HIGH, strict=True):
        model.addCons(weight >= low * pick)
        model.addCons(weight <= high * pick)
    freight, cost = model.addVar(ub=plain.FLAT[-1]), model.addVar()
    prices = zip(plain.FLAT, chosen, plain.RATE, billed, strict=True)
    model.addCons(freight >= quicksum(flat * pick + rate * weight for flat, pick, rate, weight in prices))
    r, demand = lane["demand"] / lane["production_rate"], lane["demand"]
    holding = (m * (1 - r) - 1 + 2 * r) * lane["vendor_holding_cost"] + lane["buyer_holding_cost"]
    yearly = demand * (lane["order_cost"] + lane["shipment_cost"] + freight) / q + demand * lane[
        "setup_cost"
    ] / (q * m)
    scale = float(plain.total_cost(lane, *plain.closed_form(lane)[:2])) / 100
    model.addCons(cost >= (yearly + q * holding / 2) / scale)
    model.setObjective(cost)
    model.optimize()
    assert model.getStatus() == "optimal"
    return round(model.getVal(q)), round(model.getVal(m))


def compare():
    columns = catalogue.lanes(COUNT)
    lanes, each = jels.Lanes(**columns), plain.one_by_one(columns, COUNT)

    def ours(method):
        results = jels.solve(lanes, TABLE_I, method)
        return np.column_stack([results["delivery_lot"], results["deliveries"]])

    least = plain.total_cost(columns, *ours("exact").T)
    heading("Method", "Lanes", "Time a lane", "Mean excess cost", "Worst", "Optimal on")
    for name, work, must_agree in (
        ("jels-xl, exact", lambda: ours("exact"), True),
        ("The paper's procedure", lambda: ours("paper"), False),
        ("EOQ that ignores freight (stockpyl)", lambda: list(map(eoq, each)), False),
        ("Local solver (SciPy's SLSQP)", lambda: list(map(slsqp, each)), False),
        ("Enumeration of q (numpy)", lambda: list(map(plain.enumeration, each)), True),
        ("Global solver (SCIP)", lambda: list(map(scip, each[:SCIP_COUNT])), True),
    ):
        start = time.perf_counter()
        policies = np.array(work(), float)
        taken, count = time.perf_counter() - start, len(policies)
        excess = plain.total_cost({k: v[:count] for k, v in columns.items()}, *policies.T) / least[:count] - 1
        assert excess.min() > -1e-12, f"{name} beat the exact method"
        assert not must_agree or excess.max() < 1e-7, f"{name} disagrees by {excess.max()}"
        figures = (f"{abs(excess.mean()):.2%}", f"{excess.max():.1%}", f"{(excess < 1e-9).mean():.0%}")
        row(name, f"{count:,}", f"{taken / count * 1e6:,.1f} µs", *figures)
