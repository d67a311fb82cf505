import numpy as np
import pytest

import jels_xl as jels
from jels_xl import Band, JelsError, Tariff
from jels_xl._model.freight.matrix import repriced


def tariff(name, light, heavy, minimum):
    bands = [Band(500, 900, rate=heavy, _place="b"), Band(0, 499, flat_charge=light, _place="a")]
    return Tariff(bands, name, minimum_charge=minimum, discount=0.5, fuel_surcharge=0.25)


def test_tariffs_made_at_once_are_those_made_one_by_one():
    made = repriced(tariff("", 1, 1, 0), "AB", np.array([[0.5, 2], [400, 100]]), np.array([0.0, 80]))
    single = [tariff("A", 400, 0.5, 0), tariff("B", 100, 2, 80)]
    assert made == single
    assert jels.effective_rates(made).records() == jels.effective_rates(single).records()
    assert [jels.freight(100, made, name).charge for name in "AB"] == [156.25, 100]


def test_part_of_a_name_finds_a_tariff_if_no_other_has_it():
    names = ["Acme/Road/North", "Acme/Air/North", "Bolt/Road/South"]
    rates = [Tariff([Band(flat_charge=price)], name) for price, name in enumerate(names, 1)]
    assert [jels.freight(1, rates, name).charge for name in ("air", "North/Road", "South/*/*")] == [2, 1, 3]
    with pytest.raises(JelsError, match="part of several names"):
        jels.freight(1, rates, "North")
