"""Running again while QGIS still shows the earlier result."""

import pytest

from sitesupply.tests.running import as_layer, rows, run_only, sample_inputs


@pytest.mark.parametrize("name", ["best.gpkg", "best.shp", "best.csv"])
def test_a_layer_that_is_opened_afterwards_has_the_new_figures(tmp_path, name):
    call = sample_inputs("costsurface", tmp_path) | {"BEST": tmp_path / name}
    shown = run_only("costsurface", **call).layer("BEST")
    (earlier,) = rows(shown)
    again = run_only("costsurface", **call | {"SETUP_COST": call["SETUP_COST"] - 100})
    (new,) = rows(as_layer(again["BEST"]))
    assert float(new["saving"]) == pytest.approx(float(earlier["saving"]) + 100)
