"""How a supply plan holds up when prices, fees and quantities differ from those planned."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError
from sitesupply.logistics.option_checks import OptionChecks
from sitesupply.logistics.progress import SILENT, Progress, checkpoint
from sitesupply.logistics.sourcing.selection import SupplyPlan
from sitesupply.logistics.sourcing.terms import Terms
from sitesupply.logistics.tables.catalog.sourcing import RISK
from sitesupply.logistics.wording import listing

_CELLS_AT_ONCE = 50_000


@dataclass(frozen=True)
class RiskOptions:
    """A spread of 10 draws a figure evenly from 90% to 110% of itself."""

    draws: int = 10_000
    seed: int = 1
    price_spread_percent: float = 10.0
    fee_spread_percent: float = 10.0
    quantity_spread_percent: float = 10.0

    def __post_init__(self) -> None:
        checks = OptionChecks()
        checks.within("DRAWS", self.draws, least=1, most=limits.DRAWS_TIMES_QUOTES)
        checks.within("SEED", self.seed)
        checks.within("PRICE_SPREAD", self.price_spread_percent, most=100, unit="percent")
        checks.within("FEE_SPREAD", self.fee_spread_percent, most=100, unit="percent")
        checks.within("QUANTITY_SPREAD", self.quantity_spread_percent, most=100, unit="percent")
        checks.raise_if_any()


@dataclass(frozen=True)
class Risk:
    plan: SupplyPlan
    options: RiskOptions
    table: pd.DataFrame
    """As catalog.sourcing.RISK."""
    total_costs: np.ndarray
    """What the whole plan costs in each draw."""

    @property
    def mean_cost(self) -> float:
        return float(self.total_costs.mean())

    @property
    def mean_regret(self) -> float:
        return float(self.table.loc[self.table["chosen"], "mean_regret"].sum())

    def percentile(self, percent: float) -> float:
        return float(np.percentile(self.total_costs, percent))


def supplier_risk(
    plan: SupplyPlan, options: RiskOptions | None = None, progress: Progress = SILENT
) -> Risk:
    """A quote's price and fee are drawn once for all the orders that it is offered to."""
    options = options or RiskOptions()
    _check_size(plan, options.draws)
    _warn_of_shares(options, progress)
    generator = np.random.default_rng(options.seed)

    def multipliers(spread_percent: float, *shape: int) -> np.ndarray:
        return 1 + spread_percent / 100 * generator.uniform(-1, 1, (*shape, options.draws))

    total_costs = np.zeros(options.draws)
    results: list[dict[str, np.ndarray]] = []
    for group in plan.market.groups:
        price = multipliers(options.price_spread_percent, len(group.quotes))
        fee = multipliers(options.fee_spread_percent, len(group.quotes))
        for order in group.orders[plan.choice.quote[group.orders] >= 0]:
            checkpoint(progress, len(results) / len(plan.orders))
            rivals = _rivals(plan, order, group.quotes)
            draws = _Draws(price[rivals], fee[rivals], multipliers(options.quantity_spread_percent))
            result, kept = _order_risk(plan, order, group.quotes[rivals], draws, progress)
            results.append(result)
            total_costs += kept
    checkpoint(progress, 1)
    risk = Risk(plan, options, _table(plan, results), total_costs)
    _report(risk, progress)
    return risk


@dataclass(frozen=True)
class _Draws:
    """Multipliers, with a column for each draw."""

    price: np.ndarray
    fee: np.ndarray
    quantity: np.ndarray

    def applied(self, terms: Terms, draws: slice) -> Terms:
        return replace(
            terms,
            price=terms.price * self.price[:, draws],
            fee_per_km=terms.fee_per_km * self.fee[:, draws],
            quantity=terms.quantity * self.quantity[draws],
        )


def _rivals(plan: SupplyPlan, order: int, quotes: np.ndarray) -> np.ndarray:
    """Which of `quotes` could take the order: the chosen one first, then by planned cost."""
    orders = np.array([order])
    costs = plan.market.terms(orders, quotes).least_cost()
    able = ~np.isnan(costs) & plan.choice.has_room(plan.market, orders, quotes)
    ranked = np.lexsort((costs, quotes != plan.choice.quote[order]))
    return ranked[able[ranked]]


def _order_risk(
    plan: SupplyPlan, order: int, quotes: np.ndarray, draws: _Draws, progress: Progress
) -> tuple[dict[str, np.ndarray], np.ndarray]:
    """The table's columns for one order, and what its chosen quote costs in each draw."""
    planned = plan.market.terms(np.array([[order]]), quotes[:, None])
    deliveries = planned.best_deliveries()
    count = len(draws.quantity)
    kept, optimum, winner = np.empty((len(quotes), count)), np.empty(count), np.empty(count, int)
    step = max(_CELLS_AT_ONCE // len(quotes), 1)
    for some in (slice(first, first + step) for first in range(0, count, step)):
        checkpoint(progress)
        drawn = draws.applied(planned, some)
        kept[:, some] = drawn.total_cost(np.maximum(deliveries, drawn.fewest_deliveries()))
        # Staying is a choice too, even with more trips than a smaller quantity would be offered.
        least = np.minimum(drawn.least_cost(), kept[:, some])
        optimum[some], winner[some] = least.min(axis=0), least.argmin(axis=0)

    suppliers = plan.market.supplier_codes[quotes]
    shown = np.sort(np.unique(suppliers, return_index=True)[1])
    wins = np.bincount(suppliers[winner], minlength=suppliers.max() + 1)
    p10, p90 = np.percentile(kept[shown], [10, 90], axis=1)
    columns = {
        "order": np.full(len(shown), order),
        "supplier": plan.market.quotes["supplier"].to_numpy()[quotes[shown]],
        "chosen": shown == 0,
        "win_share": wins[suppliers[shown]] / count,
        "deliveries": deliveries[shown, 0],
        "total_cost": planned.total_cost(deliveries)[shown, 0],
        "mean_cost": kept[shown].mean(axis=1),
        "p10_cost": p10,
        "p90_cost": p90,
        "mean_regret": (kept[shown] - optimum).mean(axis=1),
    }
    return columns, kept[0]


def _table(plan: SupplyPlan, results: list[dict[str, np.ndarray]]) -> pd.DataFrame:
    """An order without a supplier has a row too, so that it is not overlooked."""
    table = plan.orders[["order_id", "site", "material", "status"]]
    if results:
        drawn = pd.DataFrame(
            {name: np.concatenate([r[name] for r in results]) for name in results[0]}
        )
        table = table.join(drawn.set_index("order")).sort_index(kind="stable")
    table = table.reindex(columns=list(RISK.names)).reset_index(drop=True)
    return table.assign(chosen=table["chosen"].eq(True))


def _warn_of_shares(options: RiskOptions, progress: Progress) -> None:
    widest = max(
        options.price_spread_percent, options.fee_spread_percent, options.quantity_spread_percent
    )
    if 0 < widest < 1:
        progress.warning(
            f"Spreads are in percent, and the widest is ±{widest:g}%. If you mean "
            f"±{100 * widest:g}%, write {100 * widest:g}."
        )


def _check_size(plan: SupplyPlan, draws: int) -> None:
    quotes = max((len(group.quotes) for group in plan.market.groups), default=1)
    if draws * quotes > limits.DRAWS_TIMES_QUOTES:
        raise InputError(
            f"DRAWS is {draws:,}. With {quotes:,} quotes for one material, the limit is "
            f"{limits.DRAWS_TIMES_QUOTES // quotes:,}. Give fewer."
        )


def _report(risk: Risk, progress: Progress) -> None:
    options = risk.options
    progress.message(
        f"{options.draws:,} draws, with prices ±{options.price_spread_percent:g}%, fees "
        f"±{options.fee_spread_percent:g}% and quantities ±{options.quantity_spread_percent:g}%: "
        f"the plan costs {risk.mean_cost:,.2f} on average, and from {risk.percentile(10):,.2f} "
        f"(P10) to {risk.percentile(90):,.2f} (P90). Choosing anew in each draw would save "
        f"{risk.mean_regret:,.2f} on average."
    )
    doubtful = risk.table[risk.table["chosen"] & (risk.table["win_share"] < 0.5)]
    if len(doubtful):
        progress.message(
            "The chosen supplier is the cheapest in fewer than half of the draws for: "
            f"{listing(doubtful['order_id'], 5)}."
        )
    if risk.plan.choice.used.any():
        progress.warning(
            "Supply limits are kept at the planned quantities, not in each draw. A supplier "
            "competes for an order only if the plan's other orders leave it room."
        )
