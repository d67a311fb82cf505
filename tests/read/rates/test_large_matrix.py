import pytest

import jels_xl as jels
from tests.support.files import write_csv, write_xlsx


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_each_zone_of_a_large_matrix_has_its_own_prices_gaps_and_faults(tmp_path, form):
    rows = [[f"Z{n}", 40.0 + n, 90.0 + n, 80.0 + n, 70.0 + n] for n in range(30)]
    rows[3][4], rows[4][1], rows[5][2], rows[6][3], rows[7][3] = None, None, "call", "$86.00", -1.0
    rows = [["Discount: 50%"], ["Class", "MC", "L5C", "M5C", "M1M"], *rows]
    file = write_csv(tmp_path / "r.csv", rows) if form == "csv" else write_xlsx(tmp_path / "r.xlsx", r=rows)
    rates = jels.read_rates(file)
    assert list(rates) == [f"Z{n}" for n in range(30) if n not in (5, 7)]
    shipments = [(10, "Z29"), (10, "Z4"), (600, "Z6"), (600, "Z3"), (2000, "Z29")]
    assert [jels.freight(w, rates, name).charge for w, name in shipments] == pytest.approx(
        [69, 4.7, 258, 249, 990]
    )
    with pytest.raises(jels.JelsError, match="above the heaviest"):
        jels.freight(1000, rates, "Z3")
