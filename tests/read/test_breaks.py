import pytest

from jels_xl._read.cells.bases import basis_of
from jels_xl._read.cells.breaks import label_of

BREAKS = {
    "bis-20": "..20]",
    "über 31,5 kg": "(31,5..",
    "Jusqu’à 1 000 kg": "..1 000]",
    "de 101 à 399": "[101..399]",
    "Hasta 5 libras": "..5]",
    "más de 5 hasta 10 kg": "(5..10]",
    "fino a kg 30": "..30]",
    "oltre 100": "(100..",
    "Até 10": "..10]",
    "ACIMA DE 200 KG": "(200..",
    "t/m 23 kg": "..23]",
    "vanaf 500": "[500..",
    "powyżej 30 kg": "(30..",
    "od 5 do 10 kg": "[5..10]",
    "201 300": "[201..300]",
    "price_0_5kg": "[0..5]",
    "101 à 399 (per 100 kg)": "[101..399]",
    ">= 5 <10": "[5..10)",
    "Rate_100": "100",
    "Preis 5 kg": "5",
}


@pytest.mark.parametrize("text", BREAKS)
def test_breaks(text):
    label = label_of(text)
    low = f"{'(' if label.low.excluded else '['}{label.low.digits}" if label.low else ""
    high = f"{label.high.digits}{')' if label.high.excluded else ']'}" if label.high else ""
    assert (label.bare.digits if label.bare else f"{low}..{high}") == BREAKS[text]


@pytest.mark.parametrize(
    "text", ["1 000 kg", "11 500", "5 kg", "Zone 2", "Price 1", "$50 per kg", "-$5", "2-3 days"]
)
def test_what_is_no_break(text):
    assert label_of(text) is None


@pytest.mark.parametrize(
    ("text", "weight", "flat"),
    [
        ("€ / 100 kg taxable", ("kg", 100), False),
        ("Preis je Sendung", None, True),
        ("forfait", None, True),
        ("Cena za kg", ("kg", 1), False),
        ("Precio por libra", ("lb", 1), False),
        ("Price excl. VAT", None, False),
    ],
)
def test_what_prices_are_for(text, weight, flat):
    assert (basis_of(text).units.get("weight"), basis_of(text).flat) == (weight, flat)
