"""Small cases whose answers are arithmetic."""

from datetime import date

import pytest
from shapely import Point

from sitesupply.logistics.errors import InfeasibleError, InputError, ProblemsError
from sitesupply.logistics.periods import Period
from sitesupply.logistics.progress import Recorder
from sitesupply.tests.logistics.channels.random_cases import plan

CHANNEL = {
    "channel": "A",
    "source": "Pit",
    "material": "Sand",
    "storage": "site",
    "units_per_m2": 2,
}
OFFER = {"source": "Pit", "material": "Sand", "price": 10}


def needs(*quantities, **more):
    return [
        {"period": period, "material": "Sand", "quantity": quantity} | more
        for period, quantity in enumerate(quantities, 1)
    ]


def case(needs, channels=(CHANNEL,), offers=(OFFER,), storages=({"storage": "site"},)):
    return {"needs": needs, "channels": channels, "offers": offers, "storages": storages}


def delivered(result):
    return list(result.stock["delivered"])


def test_a_periods_offer_overrides_only_what_it_states():
    offers = [OFFER | {"capacity": 60}, OFFER | {"period": 1, "price": 4}]
    result = plan(case(needs(10, 90), offers=offers))
    assert delivered(result) == [60, 40]
    assert result.total_cost == 60 * 4 + 40 * 10


def test_without_a_reason_to_stock_nothing_comes_early():
    assert delivered(plan(case(needs(10, 20, 30)))) == [10, 20, 30]


def test_capital_is_charged_for_the_periods_own_lengths():
    rows = needs(100, 50)
    rows[0]["period_length"], rows[1]["period_length"] = 2, 3
    result = plan(case(rows), interest_percent=1, start=date(2027, 3, 1))
    assert result.total_cost == pytest.approx(1500 + 1000 * 0.05 + 500 * 0.03)
    assert list(result.plan["finish"].astype(str)) == ["2027-03-14", "2027-04-04"]


def test_dated_needs_are_spread_and_dated_offers_apply():
    demand = [{"material": "Sand", "quantity": 70, "start": "2027-03-04", "finish": "2027-03-12"}]
    offers = [OFFER, OFFER | {"price": 8, "start": "2027-03-08"}]
    result = plan(case(demand, offers=offers), buffer_percent=10)
    assert delivered(result) == [22, 48]  # two working days and a tenth, then five
    assert result.total_cost == 22 * 10 + 48 * 8


def test_nothing_is_delivered_on_a_day_off():
    demand = [{"material": "Sand", "quantity": 20, "start": "2027-03-05", "finish": "2027-03-08"}]
    offers = [OFFER, OFFER | {"period": 3, "price": 1}]
    assert delivered(plan(case(demand, offers=offers), period=Period.DAY)) == [10, 0, 0, 10]


def test_what_is_direct_only_is_never_stocked():
    channels = [CHANNEL | {"delivery_cost": 100}]
    assert delivered(plan(case(needs(5, 5), channels))) == [10, 0]
    assert delivered(plan(case(needs(5, 5, direct_only=True), channels))) == [5, 5]


def test_a_buffer_that_could_not_be_used_up_is_lowered_aloud():
    log = Recorder()
    assert list(plan(case(needs(10, 3, buffer=5)), log).stock["stock"]) == [3, 0]
    assert "buffer of Sand is lowered" in log.warnings[0]


def test_units_are_converted_to_those_of_the_need():
    offers = [OFFER | {"unit": "kg", "price": 0.01, "capacity": 3000}]
    channels = [CHANNEL | {"unit": "kg", "units_per_m2": 2000, "transport_cost": 0.002}]
    result = plan(case(needs(1, 5, unit="t"), channels, offers))
    assert delivered(result) == [3, 3]
    assert result.total_cost == pytest.approx(6 * 10 + 6 * 2)
    assert list(result.areas["area_m2"]) == [1.5, 2.5]


def test_a_price_list_may_offer_what_is_not_needed():
    others = [OFFER | {"material": "Clay", "source": unit, "unit": unit} for unit in ("t", "m3")]
    assert plan(case(needs(10), offers=[OFFER, *others])).total_cost == 100


def test_each_site_has_its_own_site_storage_but_they_share_a_yard_and_its_deliveries():
    two_sites = needs(20, site="North") + needs(20, site="South")
    channel = CHANNEL | {"delivery_cost": 7}
    own = plan(case(two_sites, [channel], storages=[{"storage": "site", "max_area_m2": 10}]))
    assert own.total_cost == 400 + 2 * 7
    shared = case(two_sites, [channel | {"storage": "Depot"}], storages=[{"storage": "Depot"}])
    assert plan(shared).total_cost == 400 + 7
    shared["storages"][0]["max_area_m2"] = 15
    with pytest.raises(
        InfeasibleError, match=r"short by 10\. Limited by the area of storage 'Depot'"
    ):
        plan(shared)


def test_the_scarce_yard_goes_to_the_material_that_saves_most_by_it():
    both = needs(0, 20) + needs(0, 20, material="Gravel")
    channels = [CHANNEL, CHANNEL | {"material": "Gravel"}]
    channels += [each | {"channel": "B", "storage": None} for each in channels]
    offers = [OFFER, OFFER | {"period": 1, "price": 9}]
    offers += [
        OFFER | {"material": "Gravel"},
        OFFER | {"material": "Gravel", "period": 1, "price": 7},
    ]
    result = plan(case(both, channels, offers, [{"storage": "site", "max_area_m2": 15}]))
    assert result.total_cost == 20 * 7 + 10 * 9 + 10 * 10


def test_without_roads_both_ways_are_straight_and_the_log_says_so():
    log = Recorder()
    rows = case(
        needs(10, geometry=Point(3000, 0)),
        [CHANNEL | {"storage": "Depot", "cost_per_unit_km": 0.5, "transport_cost": 1}],
        [OFFER | {"geometry": Point(0, 4000)}],
        [{"storage": "Depot", "geometry": Point(0, 0)}],
    )
    assert plan(rows, log).total_cost == 10 * (10 + 1 + 0.5 * (4 + 3))
    assert "straight lines" in log.warnings[0]
    rows["channels"][0]["onward_cost_per_unit_km"] = 0
    assert plan(rows).total_cost == 10 * (10 + 1 + 0.5 * 4)


def test_a_material_without_any_channel_is_left_out_aloud():
    log = Recorder()
    result = plan(case(needs(10) + needs(4, material="Doors")), log)
    assert (result.total_cost, result.unplanned) == (100, ("Doors",))
    assert "No channel brings Doors (4)" in log.warnings[0]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (
            case(needs(10, 75, 10), offers=[OFFER | {"capacity": 30}]),
            "Sand, period 2: the need of 75 is short by 25. Limited by the capacity of Pit (30 in "
            "periods 1-2).\nRaise",
        ),
        (
            case(needs(10, 50), storages=[{"storage": "site", "max_area_m2": 20}]),
            "period 2: the need of 50 is short by 10. Limited by the area of storage 'site' "
            "(max_area_m2 20, full in period 2).",
        ),
        (
            case(needs(10, 10), offers=[OFFER | {"period": 2}]),
            "period 1: the need of 10 is short by 10. Limited by the lack of an offer from Pit in "
            "period 1.",
        ),
        (
            case(needs(10, 10, buffer=5), offers=[OFFER | {"capacity": 12}]),
            "the buffer of 5 is short by 3. Limited by the capacity of Pit (12 in period 1).",
        ),
        (
            case(needs(10, allow_substitute=False), [CHANNEL | {"substitute": True}]),
            "short by 10. Limited by allow_substitute, which bars substitutes in period 1.",
        ),
        (case(needs(10), offers=[OFFER | {"source": "Pitt"}]), "Sand is short by all its 10"),
    ],
)
def test_an_infeasible_case_says_what_is_short_and_why(rows, said):
    with pytest.raises(InfeasibleError) as error:
        plan(rows)
    assert said in str(error.value)


def test_faults_between_the_tables_are_reported_together():
    rows = case(
        needs(10, unit="t"),
        [CHANNEL | {"storage": "sight"}],
        [OFFER | {"unit": "m3"}, OFFER | {"source": "Quarry", "price": None}],
    )
    with pytest.raises(ProblemsError) as error:
        plan(rows)
    found = {(problem.file, problem.row, problem.column) for problem in error.value.problems}
    assert found == {("channels", 1, "storage"), ("offers", 1, "unit"), ("offers", 2, "price")}


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (needs(1) + needs(2), "duplicate of row 1"),
        (needs(1, period=None), "do not say when"),
        (needs(1) + needs(1, period=None), "Give every row a period"),
        (needs(1, period=202701), "Count the periods from 1"),
        (needs(1, site="North") + needs(1), "other rows name a site"),
        (needs(1, period_length=1) + needs(1, material="Clay", period_length=2), "another length"),
        (needs(0, 0), "nothing to plan"),
    ],
)
def test_unclear_needs_are_refused(rows, said):
    with pytest.raises(InputError, match=said):
        plan(case(rows))
