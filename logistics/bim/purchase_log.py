"""Telling the planner what each of the model's materials became, and writing that as rules."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict

import pandas as pd

from sitesupply.logistics.bim.rules import AS_MODELLED, Rule, default_rules, literal_pattern
from sitesupply.logistics.progress import Progress
from sitesupply.logistics.tables.catalog.bim import RULES
from sitesupply.logistics.tables.frames import typed_frame
from sitesupply.logistics.wording import count_of, listing

_MOST_LINES = 60


def log_purchases(rows: pd.DataFrame, progress: Progress) -> None:
    """`rows` are take-off rows with their Purchase."""
    usable = rows[rows["converted"] & rows["bought"] & (rows["quantity_source"] != "none")]
    lines = [
        f"{name} ({_net(group)}) {_outcome(rule, group)}"
        for (name, rule), group in _by_name_and_rule(usable)
    ]
    for line in lines[:_MOST_LINES]:
        progress.message(line)
    if len(lines) > _MOST_LINES:
        progress.message(f"... and {len(lines) - _MOST_LINES} more materials: see STARTER_RULES.")

    bought = rows[rows["bought_as"].notna()]
    unruled = bought[[rule is AS_MODELLED for rule in bought["rule"]]] if len(bought) else bought
    if len(unnamed := unruled[unruled["material"].isna()]):
        progress.warning(
            f"Without material: {count_of(unnamed['guid'].nunique())}, in the demand as "
            f"{listing(unnamed['bought_as'])}. Say in RULES what to buy for them."
        )
    if len(named := unruled[unruled["material"].notna()]):
        progress.message(
            f"No rule matches {listing(named['bought_as'])}: bought under that name, without "
            "waste. To change that, edit STARTER_RULES and give it as RULES."
        )
    if len(unconverted := rows[~rows["converted"]]):
        progress.warning(
            "Without the volume, area or length that the unit of their rule needs: "
            f"{count_of(unconverted['guid'].nunique())}, in the demand as "
            f"{listing(unconverted['bought_as'])}. Give them a rule of their own, by class."
        )


def log_idle_rules(rows: pd.DataFrame, rules: Sequence[Rule], tell: Callable[[str], None]) -> None:
    """A rule that applies to nothing is often mistyped."""
    applied = set(rows["rule"])
    if idle := [rule for rule in rules if rule not in applied]:
        tell(
            f"{idle[0].source_file}: row {listing(rule.source_row for rule in idle)} applies to "
            "nothing in this model. A pattern is a whole name: write *beton* for a part of one."
        )


def starter_rules(rows: pd.DataFrame, rules: Sequence[Rule]) -> pd.DataFrame:
    """A rule for each name in the model, as it was applied. As RULES, it gives the same demand."""
    rank = {rule: index for index, rule in enumerate((*rules, *default_rules(), AS_MODELLED))}
    records = []
    for (name, rule), group in sorted(
        _by_name_and_rule(rows), key=lambda item: (item[0][0].casefold(), rank[item[0][1]])
    ):
        record = asdict(rule) | {"pattern": literal_pattern(name)}
        record["note"] = f"{_net(group)} in {listing(group['ifc_class'], 4)}"
        if not rule.leave_out:
            record["material"] = rule.material or name
            units = set(group["unit"].dropna())
            record["unit"] = rule.unit or (units.pop() if len(units) == 1 else None)
        records.append(record)
    return typed_frame(RULES, records)


def _by_name_and_rule(rows: pd.DataFrame) -> Iterator[tuple[tuple[str, Rule], pd.DataFrame]]:
    positions: dict[tuple[str, Rule], list[int]] = {}
    for position, key in enumerate(zip(rows["model_name"], rows["rule"], strict=True)):
        positions.setdefault(key, []).append(position)
    return ((key, rows.iloc[found]) for key, found in positions.items())


def _net(group: pd.DataFrame) -> str:
    for column, unit in (("volume_m3", "m3"), ("length_m", "m"), ("area_m2", "m2")):
        if group[column].sum() > 0 and (group["quantity_source"] != "count").any():
            return f"{_number(group[column].sum())} {unit} net"
    return count_of(len(group))


def _outcome(rule: Rule, group: pd.DataFrame) -> str:
    bought = group[group["bought_as"].notna()]
    if bought.empty:
        return "is not bought."
    totals = bought.groupby("unit")["net_quantity"].sum() * (1 + rule.waste / 100)
    amounts = " and ".join(f"{_number(total)} {unit}" for unit, total in totals.items())
    by_weight = rule.measure == "kg" or (rule.measure is None and not rule.pieces_per_m2)
    by_area = rule.measure == "m2" or rule.pieces_per_m2
    terms = [
        f"{rule.density:,g} kg/m3" if rule.density and by_weight and rule.unit else "",
        f"{rule.pieces_per_m2:g} per m2" if rule.pieces_per_m2 else "",
        f"each {rule.thickness_mm:g} mm thick" if rule.thickness_mm and by_area else "",
        f"{rule.waste:g}% waste" if rule.waste else "no waste",
    ]
    return (
        f"is bought as {amounts} of {bought['bought_as'].iloc[0]} ({listing(filter(None, terms))})."
    )


def _number(value: float) -> str:
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"
