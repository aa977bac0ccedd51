import numpy as np
import pandas as pd
import pytest
import shapely

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.roads.distances import Places
from sitesupply.logistics.roads.table_distances import TableDistances
from sitesupply.logistics.tables.catalog.roads import DISTANCES
from sitesupply.logistics.tables.reading import TableReader


def table(*rows, columns=("origin", "destination", "distance_km")):
    return TableDistances(TableReader().frame(pd.DataFrame(rows, columns=columns), DISTANCES))


def named(kind, *names):
    return Places.of(pd.DataFrame({kind: names}), kind)


def test_names_match_loosely_and_a_missing_direction_takes_the_other():
    log = Recorder()
    distances = table(("north yard", "A", 3), ("B", "North Yard", 4), ("A", "North Yard", 9))
    trips = distances.between(named("supplier", "North  Yard"), named("site", "a", "B", "C"), log)
    assert trips.distance_km[0] == pytest.approx([3, 4, np.nan], nan_ok=True)
    assert "to 'B'" in log.messages[0]
    assert "to 'C'" in log.warnings[0]


def test_an_empty_distance_means_no_way():
    sites = named("site", "A", "B")
    km = table(("A", "B", None), ("B", "A", 2)).between(sites, sites).distance_km
    assert km == pytest.approx(np.array([[0, np.nan], [2, 0]]), nan_ok=True)


def test_a_supplier_and_a_site_with_one_number_are_not_one_place():
    trips = table(("1", "2", 5)).between(named("supplier", "1", "2"), named("site", "1", "2"))
    assert np.isnan(trips.distance_km).tolist() == [[True, False], [True, True]]


def test_contradicting_rows_are_refused_and_repeated_ones_are_not():
    with pytest.raises(InputError, match=r"^distances, row 3, column 'distance_km'"):
        table(("A", "B", 1), ("A", "B", 1), ("a", "b", 2))


def test_a_table_without_distances_is_refused():
    with pytest.raises(InputError, match="'distance_km' is missing"):
        table(("A", "B"), columns=("origin", "destination"))


def test_routes_are_straight_where_both_ends_are_known():
    supplier = Places("supplier", ("S",), np.array([shapely.Point(0, 0)]))
    sites = Places("site", ("A", "B"), np.array([shapely.Point(3, 4), None]))
    lines = table(("S", "A", 1), ("S", "B", 1)).between(supplier, sites).routes([0, 0], [0, 1])
    assert (lines[0].wkt, lines[1]) == ("LINESTRING (0 0, 3 4)", None)
