from pathlib import Path

import pytest

from sitesupply.tests.calls.supplierrisk import parameters
from sitesupply.tests.running import run


def test_without_spread_it_equals_the_published_case(tmp_path):
    none = {"PRICE_SPREAD": 0, "FEE_SPREAD": 0, "QUANTITY_SPREAD": 0}
    result = run("supplierrisk", **parameters(tmp_path), **none)
    best, *others = result.rows("OUTPUT")
    assert (best["supplier"], best["deliveries"], best["win_share"]) == ("SS2", 4, 1)
    assert [row["win_share"] for row in others] == [0] * 7
    for name in ("TOTAL_COST", "MEAN_COST", "P10_COST", "P90_COST"):
        assert result[name] == pytest.approx(1136.96)
    assert result["MEAN_REGRET"] == 0
    assert Path(result["CHART"]).read_bytes().startswith(b"\x89PNG")


def test_a_spread_of_prices_moves_only_the_material_cost(tmp_path):
    call = parameters(tmp_path) | {"DRAWS": 20_000, "FEE_SPREAD": 0, "QUANTITY_SPREAD": 0}
    result = run("supplierrisk", **call, PRICE_SPREAD=20, CHART=None)
    reach = 0.8 * 0.2 * 1600 * 0.63
    assert result["P10_COST"] == pytest.approx(1136.96 - reach, abs=3)
    assert result["P90_COST"] == pytest.approx(1136.96 + reach, abs=3)
    assert sum(row["win_share"] for row in result.rows("OUTPUT")) == pytest.approx(1)
