"""Plans as the tables of `catalog.transfer_results`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely

from sitesupply.logistics.tables.catalog import transfer_results as tables
from sitesupply.logistics.transfers.case import CENTER, Case
from sitesupply.logistics.transfers.options import OBJECTIVES, Budgets
from sitesupply.logistics.transfers.plan import HELD, LOST, MOVED, USED, Plan
from sitesupply.logistics.transfers.scoring import Scored, move_figures
from sitesupply.logistics.transfers.unmet import SERVICE_LEVEL

DECIMALS = 8


def front_table(front: Sequence[Scored], budgets: Budgets) -> pd.DataFrame:
    """Without the recommendation."""
    rows = []
    for number, scored in enumerate(front, 1):
        plan, materials = scored.plan, scored.plan.case.materials
        moves, uses = plan.of_kind(MOVED), plan.of_kind(USED)
        pairs = uses["target"], uses["material"]
        rows.append(
            {
                "plan": number,
                **dict(zip(OBJECTIVES, scored.objectives(budgets), strict=True)),
                "nominal_cost": scored.nominal_cost,
                "protection_cost": scored.cost(budgets) - scored.nominal_cost,
                **scored.costs,
                "preference_penalty": uses["quantity"]
                @ (materials.rank[pairs] / materials.ratio[pairs]),
                "dispatched": moves["quantity"][moves["place"] == CENTER].sum(),
                "transferred": moves["quantity"][moves["place"] != CENTER].sum(),
                "shortage": plan.short.sum(),
                "loss": plan.total(LOST).sum(),
                "proven": scored.proven,
            }
        )
    return pd.DataFrame(rows).round(DECIMALS - 2)


def flow_table(plan: Plan, number: int) -> pd.DataFrame:
    case, moves = plan.case, plan.of_kind(MOVED)
    link = ["period", "place", "target"]
    rows = pd.DataFrame(moves)[[*link, "material", "quantity"]]
    rows[list(OBJECTIVES)] = move_figures(case, moves)
    rows["link_load"] = moves["quantity"] * case.materials.load[moves["material"]]
    rows = rows.groupby([*link, "material"], as_index=False).sum()
    rows["link_load"] = rows.groupby(link)["link_load"].transform("sum")
    origin, destination = rows["place"].to_numpy(), rows["target"].to_numpy()
    return _named(case, rows, number).assign(
        kind=np.where(origin == CENTER, tables.DISPATCH, tables.TRANSFER),
        origin=texts(case.places, origin),
        destination=texts(case.places, destination),
        geometry=_routes(case, origin, destination),
    )


def detail_table(plan: Plan, number: int) -> pd.DataFrame:
    case = plan.case
    lots = np.concatenate([case.lots, case.expired_lots])
    period, material = np.nonzero(plan.bought)
    bought = plan.bought[period, material]
    when, site, needed = np.nonzero(plan.short)
    short = plan.short[when, site, needed]
    parts = [
        pd.DataFrame(lots).assign(
            kind=np.where(lots["period"] == 0, tables.OPENING_STOCK, tables.ARRIVAL), cost=0.0
        ),
        pd.DataFrame({"period": period, "material": material, "quantity": bought}).assign(
            kind=tables.PURCHASE,
            place=CENTER,
            born=period,
            cost=bought * case.rates.purchase_price[material],
        ),
        _entry_rows(plan),
        pd.DataFrame({"period": when, "place": site, "material": needed, "quantity": short}).assign(
            kind=tables.SHORTAGE, cost=short * case.rates.shortage[needed]
        ),
    ]
    columns = ["period", "kind", "place", "destination", "material", "replaces", "born"]
    parts = [part.reindex(columns=[*columns, "quantity", "cost"]) for part in parts]
    rows = pd.concat([part for part in parts if len(part)] or parts[:1], ignore_index=True)
    rows["kind"] = rows["kind"].map(tables.KINDS.index)
    rows[["destination", "replaces"]] = rows[["destination", "replaces"]].fillna(-1)
    rows = rows.groupby(columns, as_index=False, dropna=False).sum()
    return _named(case, rows, number).assign(
        kind=texts(tables.KINDS, rows["kind"]),
        location=texts(case.places, rows["place"]),
        destination=texts(case.places, rows["destination"]),
        replaces=texts(case.materials.names, rows["replaces"]),
        age=rows["period"] - rows["born"],
    )


def unmet_table(
    plan: Plan, number: int, service_level: float, reasons: tuple[np.ndarray, np.ndarray]
) -> pd.DataFrame:
    case = plan.case
    why_short = np.where(plan.below_service(service_level) > 0, reasons[0], SERVICE_LEVEL)
    short = np.stack([plan.short, plan.safety_gap], axis=-1)
    period, place, material, side = cells = np.nonzero(short)
    rows = pd.DataFrame({"period": period, "material": material, "quantity": short[cells]})
    return _named(case, rows, number).assign(
        site=texts(case.places, place),
        kind=texts(("need", "safety stock"), side),
        wanted=np.stack([case.need, case.safety_stock], axis=-1)[cells].round(DECIMALS),
        reason=np.stack([why_short, reasons[1]], axis=-1)[cells],
        geometry=case.points[place],
    )


def place_table(plan: Plan, number: int) -> pd.DataFrame:
    case = plan.case
    return pd.DataFrame(
        {
            "plan": number,
            "location": case.places,
            "kind": np.where(np.arange(len(case.places)) == CENTER, "center", "site"),
            "storage": np.where(np.isfinite(case.storage), case.storage, np.nan),
            "peak_storage": (plan.total(HELD) @ case.materials.space).max(axis=0),
            "need": case.need.sum(axis=(0, 2)),
            "shortage": plan.short.sum(axis=(0, 2)),
            "loss": plan.total(LOST).sum(axis=(0, 2)),
            "geometry": case.points,
        }
    ).round(DECIMALS)


def texts(names: Sequence[str | None], numbers: Any) -> pd.Series:
    """The names of some numbers, with None for -1."""
    return pd.Series(
        np.array([*names, None], dtype=object)[np.asarray(numbers, dtype=int)], dtype=object
    )


def _entry_rows(plan: Plan) -> pd.DataFrame:
    case, rates, entries = plan.case, plan.case.rates, plan.entries
    kind, place, material, target = (entries[n] for n in ("kind", "place", "material", "target"))
    moved, replacing = kind == MOVED, (kind == USED) & (target != material)
    cells = entries["period"], place, material
    held = plan.total(HELD)
    safe_share = np.divide(np.minimum(case.safety_stock, held), held, where=held > 0, out=held * 0)
    holding = rates.holding[place, material] + safe_share[cells] * rates.safety_stock[material]
    price = rates.dispatch_price[entries["period"], target * moved, material] * (place == CENTER)
    rate = np.select(
        [moved, kind == HELD, kind == LOST], [price, holding, rates.loss[place, material]]
    )
    cost = rate * entries["quantity"]
    cost[moved] += move_figures(case, entries[moved])[:, 0]
    names = np.select(
        [moved & (place == CENTER), moved, replacing, kind == USED, kind == HELD],
        [tables.DISPATCH, tables.TRANSFER, tables.SUBSTITUTION, tables.USE, tables.STOCK],
        tables.LOSS,
    )
    return pd.DataFrame(entries).assign(
        kind=names,
        cost=cost,
        destination=np.where(moved, target, -1),
        replaces=np.where(replacing, target, -1),
    )


def _named(case: Case, rows: pd.DataFrame, number: int) -> pd.DataFrame:
    """Rows whose periods count from 1 and have dates, and whose materials have names and units."""
    period = rows["period"].to_numpy(dtype=int)
    undated = np.full(case.periods, "NaT", dtype="datetime64[D]")
    calendar = case.calendar
    starts, finishes = (calendar.starts, calendar.finishes) if calendar else (undated, undated)
    return rows.round(DECIMALS).assign(
        plan=number,
        period=period + 1,
        start=starts[period].astype("datetime64[ns]"),
        finish=finishes[period].astype("datetime64[ns]"),
        material=texts(case.materials.names, rows["material"]),
        unit=texts(case.materials.units, rows["material"]),
    )


def _routes(case: Case, origin: np.ndarray, destination: np.ndarray) -> np.ndarray:
    """Along the roads, else straight, and None where a position is unknown."""
    pairs, of_row = np.unique(origin * len(case.places) + destination, return_inverse=True)
    start, end = np.divmod(pairs, len(case.places))
    if case.links.trips is not None and len(pairs):
        return case.links.trips.routes(start, end - 1)[of_row]
    return shapely.shortest_line(case.points[start], case.points[end])[of_row]
