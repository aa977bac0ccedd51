"""From tables to a case."""

from datetime import date

import pandas as pd
import pytest

from sitesupply.logistics.errors import InputError, ProblemsError
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.roads.table_distances import TableDistances
from sitesupply.logistics.schedule.working_days import WorkCalendar
from sitesupply.logistics.tables.catalog import transfers as catalog
from sitesupply.logistics.tables.catalog.roads import DISTANCES
from sitesupply.logistics.tables.reading import TableReader
from sitesupply.logistics.transfers.building import build_case
from sitesupply.logistics.transfers.options import Vehicle
from sitesupply.logistics.transfers.planning import plan_transfers
from sitesupply.tests.logistics.transfers.cases import inputs_of, planned, rows, worked_case


def built(case, **more):
    log = Recorder()
    return build_case(inputs_of(case, **more), log), "\n".join(log.warnings)


def test_faults_between_tables_come_together_with_their_rows():
    case = worked_case()
    case["needs"] += [case["needs"][0], case["needs"][0] | {"site": "Site C"}]
    case["links"][2]["destination"] = "BB"
    case["stock"][0]["location"] = "Yard"
    case["substitutes"] = rows("material substitute", ("Mix", "Mixx"))
    with pytest.raises(ProblemsError) as refusal:
        built(case)
    assert {(p.file, p.row, p.column) for p in refusal.value.problems} == {
        ("site needs", 3, None),
        ("site needs", 4, "site"),
        ("transport links", 3, "destination"),
        ("stock", 1, "location"),
        ("substitutes", 1, "substitute"),
    }
    assert "Is it 'Mix'?" in str(refusal.value)


def test_needs_without_periods_or_dates_and_cases_without_transport_are_refused():
    case = worked_case()
    with pytest.raises(InputError, match="Give LINKS, or CENTER with ROADS"):
        built(case | {"links": []})
    with pytest.raises(InputError, match="do not say when"):
        built(case | {"needs": rows("site material quantity", ("A", "Mix", 1))})


def test_a_case_past_the_size_limit_is_refused():
    case = worked_case()
    case["needs"] = rows(
        "site material period quantity", *(("A", f"M{n}", 9000, 1) for n in range(200))
    )
    with pytest.raises(InputError, match="9,000 periods, 2 sites and 201 materials are past"):
        built(case)


@pytest.mark.parametrize("listed", [None, "north  YARD", "Centre"])
def test_the_center_is_found_under_any_name(listed):
    case = worked_case()
    for link in case["links"][:2]:
        link["origin"] = "North yard"
    case["sites"] += [{"site": listed, "storage": 7}] if listed else []
    found, _ = built(case)
    assert found.places == ("North yard", "A", "B")
    assert found.storage[0] == (7 if listed else float("inf"))


def test_dated_demand_is_spread_over_working_days_in_one_unit():
    case = worked_case() | {"stock": []}
    case["materials"][0]["unit"] = "t"
    case["needs"] = rows(
        "site activity material quantity unit start finish holding_cost",
        ("A", "Walls", "Mix", 14, "t", "2027-05-06", "2027-05-14", 0.5),  # 2 days, then 5
        ("A", "Floors", "mix", 3000, "kg", "2027-05-10", "2027-05-10", 0.0005),
    )
    found, _ = built(case, work_calendar=WorkCalendar())
    assert found.need[:, 1, 0].tolist() == pytest.approx([4, 13])
    assert found.rates.holding[1, 0] == pytest.approx(3.5)
    assert found.calendar.first_day == pd.Timestamp("2027-05-03")


def test_a_vehicle_turns_distances_into_figures_by_weight():
    table = rows(
        "origin destination distance_km time_min",
        ("Center", "A", 10, 20),
        ("Center", "B", 8, 12),
        ("A", "B", 4, 10),
    )
    case = worked_case() | {"links": []}
    case["materials"][0]["tonnes_per_unit"] = 0.5
    by_road = {
        "distances": TableDistances(TableReader().frame(pd.DataFrame(table), DISTANCES)),
        "vehicle": Vehicle(cost_per_km=2, emissions_per_km=0.9, payload_t=15),
    }
    result = plan_transfers(inputs_of(case, start=date(2027, 5, 5), **by_road))
    # 60 units are 30 t, or two trips of 4 km.
    assert result.front[["cost", "time", "emissions"]].to_numpy().tolist() == [[16, 20, 7.2]]
    assert result.flows["finish"].tolist() == [pd.Timestamp("2027-05-11")]
    assert not built(case, longest_transfer_km=3, **by_road)[0].links.is_open[0, 1:].any()
    with pytest.raises(InputError, match="Depot"):
        built(case | {"stock": []}, center_name="Depot", **by_road)


def test_links_and_storage_may_name_their_unit():
    case = worked_case()
    case["materials"][0]["unit"] = "kg"
    case["links"] = [
        {"origin": r["origin"], "destination": r["destination"], "Cost (EUR/t)": 1000 * r["cost"]}
        for r in case["links"]
    ]
    case["sites"] = [{"site": "A", "Storage (t)": 2}, {"site": "B"}]
    assert planned(case).front["cost"].tolist() == [60]
    assert built(case)[0].materials.space.tolist() == [0.001]


@pytest.mark.parametrize("name", ["NEEDS", "SITES", "MATERIALS", "SUBSTITUTES", "LINKS", "STOCK"])
def test_a_table_reads_with_its_labels_as_headers(name):
    table = getattr(catalog, name)
    cells = {"text": "t", "date": "2027-05-03", "yes or no": "no"}
    row = {column.label: cells.get(column.kind.value, 2) for column in table.columns}
    read = TableReader().frame(pd.DataFrame([row]), table).iloc[0]
    assert {read[c.name] for c in table.columns if c.kind.value not in cells} == {2}


def test_a_gap_in_the_sites_prices_is_not_a_free_dispatch():
    case = worked_case(with_link=False) | {"stock": [], "materials": []}
    case["needs"] = rows(
        "site material period quantity price", ("A", "Mix", 2, 1, 30), ("B", "Mix", 1, 1, None)
    )
    assert planned(case).front["cost"].tolist() == [2 * (30 + 2)]


def test_expired_stock_is_lost_and_late_stock_left_out_with_warnings():
    case = worked_case()
    case["stock"] += rows(
        "location material age quantity arrival_period",
        ("B", "Mix", 2, 5, None),
        ("B", "Mix", 0, 9, 2),
    )
    _, warnings = built(case)
    assert "counts as loss: 5 of Mix at B" in warnings
    assert "after period 1 is left out: 9 of Mix at B" in warnings
    assert planned(case).front["cost"].tolist() == [60 + 5 * 4]


def test_nothing_needed_gives_one_empty_plan():
    case = worked_case() | {"stock": []}
    for need in case["needs"]:
        need["quantity"] = 0
    result = planned(case, price_robustness=True)
    assert (result.front["cost"].tolist(), len(result.flows), len(result.details)) == ([0], 0, 0)
