import numpy as np
import pandas as pd
import pytest
import shapely

from sitesupply.logistics.roads.loads import sum_loads
from sitesupply.tests.logistics.roads.sketches import network, places, road


def stretches(routes, trucks):
    lines = [route and shapely.LineString(route) for route in routes]
    summed = sum_loads(lines, pd.DataFrame({"trucks": trucks}))
    return sorted((row.geometry.bounds, row.trucks) for row in summed.itertuples())


def test_routes_that_join_and_leave_mid_segment_add_up_in_both_directions():
    through, back = [(0, 0), (1000, 0)], [(700, 20), (700, 0), (400, 0), (400, -30)]
    assert stretches([through, back, through, None], [2, 5, 1, 9]) == [
        ((0, 0, 400, 0), 3),
        ((400, -30, 400, 0), 5),
        ((400, 0, 700, 0), 8),
        ((700, 0, 700, 20), 5),
        ((700, 0, 1000, 0), 3),
    ]


def test_an_unknown_load_is_not_taken_as_zero():
    (_, shared), (_, alone) = stretches([[(0, 0), (5, 0)], [(0, 0), (9, 0)]], [np.nan, 4])
    assert np.isnan(shared)
    assert alone == 4


@pytest.mark.parametrize("routes", [[], [None], [[(1, 1), (1, 1)]]])
def test_nothing_to_draw(routes):
    assert stretches(routes, [1] * len(routes)) == []


def test_each_stretch_carries_the_routes_that_run_over_it():
    random = np.random.default_rng(3)
    corners = np.dstack(np.meshgrid(*[np.arange(5) * 300.0] * 2)) + random.normal(0, 30, (5, 5, 2))
    built = network([road(*line) for line in (*corners, *corners.transpose(1, 0, 2))])
    ends = [places(*random.uniform(0, 1200, (8, 2))) for _ in range(2)]
    routes = built.between(*ends).routes(*np.indices((8, 8)).reshape(2, -1))
    loads = pd.DataFrame({"trucks": random.integers(1, 9, 64), "tonnes": random.random(64)})

    summed = sum_loads(routes, loads)
    lines = summed.pop("geometry").to_numpy()
    middles = shapely.line_interpolate_point(lines, 0.5, normalized=True)
    over = shapely.distance(middles[:, None], routes) < 1e-6
    assert summed.to_numpy() == pytest.approx(over @ loads.to_numpy())
    assert shapely.length(lines) @ summed["trucks"] == pytest.approx(
        shapely.length(routes) @ loads["trucks"]
    )
