"""A buyer's export through the command. Each lot is worked out from √(2DA/H)."""

from pathlib import Path

import pytest

import jels_xl
from tests.support.files import write_csv

GERMAN = """Materialnummer;Lieferant;Bedarf (Stk/Monat);Bestellkosten (€);Lagerkosten Kunde (€/Stk/Jahr)
000123;Gusswerk Süd;1.000;75,00;2,00
"""


def test_a_german_export_needs_no_map(jels):
    Path("l.csv").write_text(GERMAN, "utf-8")
    for options in ([], ["--map", "demand=Bedarf (Stk/Monat)"]):
        (lane,) = jels("solve", "l.csv", "--format", "json", *options).json
        assert (lane["lane"], lane["delivery_lot"], lane["Lieferant"]) == ("000123", 949, "Gusswerk Süd")


def test_one_value_for_all_lanes(jels):
    write_csv("l.csv", [["Item No", "Annual usage", "Unit Cost", "Carrying Rate"], ["A", 1000, "$20", "25%"]])
    assert "--set order_cost=" in jels("solve", "l.csv").err
    assert (
        jels("solve", "l.csv", "--set", "order_cost=100", "--format", "json").json[0]["delivery_lot"] == 200
    )
    assert jels_xl.solve(*jels_xl.read("l.csv", values={"order_cost": 100})).lane().delivery_lot == 200


def test_a_lane_tables_answers_are_saved_for_next_month(jels):
    header = ["Item", "Usage", "order_cost", "buyer_holding_cost"]
    write_csv("may.csv", [header, ["A", 100, 100, 6]])
    assert jels("solve", "may.csv").err.splitlines()[0].endswith("?")
    jels("solve", "may.csv", "--answer", "lanes:B1=demand (units/month)", "--save-answers", "erp.json")
    write_csv("june.csv", [header, ["A", 400, 100, 6]])
    assert (
        jels("solve", "june.csv", "--answers", "erp.json", "--format", "json").json[0]["delivery_lot"] == 400
    )


@pytest.mark.filterwarnings("error")
def test_an_abc_class_is_no_tariff_in_python():
    item = {"Item": "A", "Class": "B", "demand": 100, "order_cost": 8, "buyer_holding_cost": 1}
    assert jels_xl.solve(item).lane().delivery_lot == 40


def test_an_erps_own_fees_and_stock_columns_fail_no_lane(jels, tmp_path):
    (tmp_path / "items.csv").write_text(
        "lane,demand,order_cost,Hb,w,Fees,On hand,Safety stock (days),Pallet "
        "qty\nA,800,10,2.5,1,12.5,-4,5,16\nB,800,10,2.5,1,3,n/a,5,40"
    )
    (tmp_path / "rates.csv").write_text("from_weight,rate\n0,0.1")
    run = jels("solve", "items.csv", "--rates", "rates.csv", "--format", "json")
    assert [lane["delivery_lot"] for lane in run.json] == [80, 80]
    assert [lane["pallets"] for lane in run.json] == [5, 2]
