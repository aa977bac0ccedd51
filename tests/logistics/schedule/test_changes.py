from sitesupply.logistics.schedule.changes import compare_demand
from sitesupply.tests.logistics.schedule.building import demand, need


def test_each_kind_of_change():
    earlier = demand(*(need(name, 1, 2) for name in "ABCDE"))
    revised = demand(
        need("A", 1, 2, quantity=4000, unit="kg"),
        need("A", 1, 2, quantity=6, material="BRICK"),
        need("B", 1, 2, quantity=12),
        need("C", 8, 9),
        need("D", 3, 4, quantity=7),
        need("F", 1, 2),
    )
    changes = compare_demand(earlier, revised).fillna({"moved_days": -1})
    columns = ["activity_id", "change", "quantity_change", "moved_days"]
    assert changes[columns].to_numpy().tolist() == [
        ["B", "quantity", 2, 0],
        ["C", "moved", 0, 7],
        ["D", "quantity and moved", -3, 2],
        ["F", "added", 10, -1],
        ["E", "removed", -10, -1],
    ]


def test_a_renamed_site_and_other_sites_are_no_change():
    revised = demand(need("A", 1, 2))
    assert compare_demand(demand(need("A", 1, 2, site="Yard rev 1")), revised).empty
    assert compare_demand(demand(need("A", 1, 2), need("B", 1, 2, site="Mill")), revised).empty


def test_a_unit_that_does_not_convert_is_not_subtracted():
    changes = compare_demand(demand(need("A", 1, 2)), demand(need("A", 1, 2, unit="m3")))
    assert changes[["change", "unit"]].to_numpy().tolist() == [["added", "m3"], ["removed", "t"]]
