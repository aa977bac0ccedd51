import numpy as np
import pytest

from sitesupply.logistics.errors import InfeasibleError, InputError
from sitesupply.logistics.materials import combinations, harmony
from sitesupply.logistics.materials.options import MaterialOptions, Method, Scenario
from sitesupply.logistics.pareto.dominance import dominated
from sitesupply.logistics.progress import Recorder
from sitesupply.tests.logistics.materials.cases import (
    brute_force,
    component,
    part,
    quote,
    random_case,
    select,
)

VALUES = ["rated_cost", "rated_carbon", "cost", "carbon", "leed_points"]
OWN = (0.4, 0.1, 0.3, 0.2)


def values(front):
    return front.sort_values("rated_cost")[VALUES].to_numpy(dtype=float)


def wall_from(*suppliers):
    return [component("Wall")], [part("Wall", "Brick", "Brick")], suppliers


@pytest.mark.parametrize("scenario", list(Scenario))
def test_front_equals_brute_force(scenario):
    case = random_case(int(scenario))
    result = select(*case, scenario=scenario, supplier_weights=OWN)
    assert values(result.front) == pytest.approx(np.array(brute_force(*case, scenario, OWN)))
    sums = result.choices.groupby("design")[VALUES[:4]].sum()
    assert sums.to_numpy() == pytest.approx(result.front[VALUES[:4]].to_numpy())


@pytest.mark.parametrize("points", [1, 2, 3, 4])
@pytest.mark.parametrize(("seed", "scenario"), [(10, 6), (11, 6), (12, 0), (13, 5)])
def test_front_equals_brute_force_under_a_leed_minimum(seed, scenario, points, monkeypatch):
    monkeypatch.setattr(combinations, "_LISTED_IN_FULL", 1)
    case = random_case(seed)
    options = {"scenario": Scenario(scenario), "supplier_weights": OWN, "min_leed_points": points}
    if expected := brute_force(*case, scenario, OWN, points):
        result = select(*case, **options)
        assert values(result.front) == pytest.approx(np.array(expected))
        assert not result.error.any()
    else:
        with pytest.raises(InfeasibleError, match=f"No design earns {points}"):
            select(*case, **options)


@pytest.mark.parametrize(
    ("scenario", "rated_cost", "rated_carbon"),
    [
        (Scenario.UNRATED, 131, 66),
        # (100/(0.25·4) + 21 + 10/(0.25·1)) / (0.25·2), and 50/(0.25·5) + 12 + 4/(0.25·1)
        (Scenario.EQUAL, 322, 68),
        # (100/(0.7·4) + 21 + 10/(0.1·1)) / (0.1·2), and 50/(0.1·5) + 12 + 4/(0.1·1)
        (Scenario.COST, 783.571429, 152),
        # (100/(4/3)² + 21 + 10/(1/3)⁰) / (2/3), and 50/(5/3) + 12 + 4/(1/3)⁰
        (Scenario.OWN, 130.875, 46),
    ],
)
def test_one_option_by_hand(scenario, rated_cost, rated_carbon):
    """A unit costs 100 + (12 + 6 + 3) + 0.5·20 = 131 and emits 50 + (7 + 4 + 1) + 0.2·20 = 66."""
    sold = quote(
        "S", "Brick", 100, 50, cost_per_unit_km=0.5, carbon_per_unit_km=0.2, distance_km=20
    )
    sold |= {"construction_cost": 12, "maintenance_cost": 6, "demolition_cost": 3}
    sold |= {"construction_carbon": 7, "maintenance_carbon": 4, "demolition_carbon": 1}
    sold |= {"score_cost": 4, "score_quality": 2, "score_environment": 5, "score_distance": 1}
    case = [component("Wall", 4)], [part("Wall", "Brick", "Brick", 2.5)], [sold]
    design = select(*case, scenario=scenario, supplier_weights=(2, 1, 1, 0)).front.iloc[0]
    assert list(design[VALUES[:4]]) == pytest.approx(
        [10 * rated_cost, 10 * rated_carbon, 1310, 660]
    )
    phases = ("material", "transport", "construction", "maintenance", "demolition")
    assert [design[f"{phase}_cost"] for phase in phases] == [1000, 100, 120, 60, 30]
    assert [design[f"{phase}_carbon"] for phase in phases] == [500, 40, 70, 40, 10]


@pytest.mark.parametrize(("weight", "winner"), [(0, "Cheap"), (0.1, "Cheap"), (3, "Good")])
def test_a_larger_own_weight_counts_more(weight, winner):
    case = wall_from(
        quote("Cheap", "Brick", 100, 5, score_quality=2),
        quote("Good", "Brick", 130, 5, score_quality=5),
    )
    result = select(*case, scenario=Scenario.OWN, supplier_weights=(1, weight, 1, 1))
    assert list(result.choices["supplier"]) == [winner]


def test_a_good_score_is_rewarded_for_stored_carbon_too():
    case = wall_from(
        quote("Poor", "Brick", 9, -50, score_environment=1),
        quote("Good", "Brick", 9, -50, score_environment=5),
    )
    assert list(select(*case, scenario=Scenario.OWN).choices["supplier"]) == ["Good"]


def test_distance_scores_come_from_distance_unless_given():
    haul = {"cost_per_unit_km": 1}
    suppliers = [quote(f"S{km}", f"M{km}", 0, 0, distance_km=km, **haul) for km in (10, 20, 30, 50)]
    suppliers[2]["score_distance"] = 2
    alternatives = [part("Wall", "All", sold["material"]) for sold in suppliers]
    choices = select([component("Wall")], alternatives, suppliers, scenario=Scenario.OWN).choices
    assert list(3 * choices["cost"] / choices["rated_cost"]) == pytest.approx([5, 4, 2, 1])


def test_marks_and_cost_per_tonne():
    case = wall_from(
        quote("A", "Brick", 100, 5000),
        quote("B", "Brick", 130, 2000),
        quote("C", "Brick", 200, 1000),
    )
    front = select(*case).front
    assert (
        front[["cheapest", "recommended", "lowest_carbon"]].to_numpy().tolist()
        == np.eye(3).tolist()
    )
    assert list(front["cost_per_tonne_saved"]) == pytest.approx(
        [np.nan, 30 / 3, 100 / 4], nan_ok=True
    )
    assert list(front["step_cost_per_tonne"]) == pytest.approx(
        [np.nan, 30 / 3, 70 / 1], nan_ok=True
    )
    assert [select(*case, weights=w).design for w in ((9, 1), (1, 9))] == [1, 3]
    with pytest.raises(InputError, match="designs 1 to 3"):
        select(*case, design=4)


def test_the_cheapest_is_so_in_real_cost():
    case = wall_from(
        quote("Liked", "Brick", 120, 9, score_cost=5), quote("Cheap", "Brick", 100, 8, score_cost=1)
    )
    front = select(*case, scenario=Scenario.EQUAL).front
    assert list(front["cost"][front["cheapest"]]) == [100]
    assert list(front["rated_cost"]) == pytest.approx([400 / 0.75, 96 / 0.75])


def test_exactly_ten_percent_earns_a_point_and_free_materials_earn_none():
    case = wall_from(
        quote("Free", "Brick", 0, 1), quote("Recycler", "Brick", 0.7, 1, recycled_share=0.1)
    )
    assert list(select(*case).front["leed_points"]) == [0]
    assert list(select(*case, min_leed_points=1).choices["supplier"]) == ["Recycler"]
    with pytest.raises(InfeasibleError, match="the most is 1"):
        select(*case, min_leed_points=3)


def test_comparison_holds_the_five_fronts():
    case = random_case(3)
    comparison = select(*case, compare=True).comparison
    for scenario in range(5):
        front = comparison[comparison["scenario"] == scenario]
        assert values(front) == pytest.approx(np.array(brute_force(*case, scenario)))


def test_a_thinned_front_states_a_bound_that_holds():
    case, log = random_case(1), Recorder()
    result = select(*case, log, max_designs=5)
    exact = np.array(brute_force(*case))[:, :2]
    listed = values(result.front)[:, :2]
    assert len(listed) <= 5 < len(exact)
    assert all((listed <= point + result.error + 1e-6).all(axis=1).any() for point in exact)
    assert any("thinned to" in warning for warning in log.warnings)


@pytest.mark.parametrize("points", [0, 2])
def test_harmony_search_is_seeded_and_never_beats_the_exact_front(points, monkeypatch):
    monkeypatch.setattr(harmony, "ITERATIONS", 500)
    case, log = random_case(10), Recorder()
    options = {"method": Method.HARMONY, "min_leed_points": points, "seed": 4}
    result = select(*case, log, **options)
    exact = np.array(brute_force(*case, min_points=points))[:, :2]
    assert not dominated(exact, values(result.front)[:, :2], 1e-9).any()
    assert result.front["leed_points"].min() >= points
    assert 0.9 < result.hypervolume_share <= 1 + 1e-9
    assert f"{result.hypervolume_share:.1%} of the exact front's hypervolume" in "".join(
        log.messages
    )
    assert result.choices.equals(select(*case, **options).choices)


def test_an_assembly_of_a_hundred_million_mixes():
    suppliers = [quote(f"S{s}", f"M{m}", 10 + s, 10 - s) for m in range(8) for s in range(10)]
    alternatives = [part("Wall", "Layers", f"M{m}") for m in range(8)]
    front = select([component("Wall")], alternatives, suppliers).front
    assert list(front["cost"]) == list(range(80, 153))


def test_options_check_themselves():
    with pytest.raises(InputError, match=r"(?s)SUPPLIER_WEIGHTS.*MIN_LEED_POINTS"):
        MaterialOptions(supplier_weights=(1, -1, 1, 1), min_leed_points=5)
