"""The spread of a plan's cost, and the orders whose supplier is most in doubt."""

from __future__ import annotations

import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, PercentFormatter, StrMethodFormatter

from sitesupply.logistics.report.chart_style import (
    new_figure,
    plain,
    set_headline,
)
from sitesupply.logistics.report.palette import INK, category_colour
from sitesupply.logistics.sourcing.risk import Risk

_MOST_ORDERS = 10
_CHOSEN, _RIVAL, _OTHERS, _BARS = category_colour(0), category_colour(4), "#d5dade", "#9cc5df"
_CHARACTERS_ACROSS = 90


def risk_chart(risk: Risk) -> Figure:
    chosen = risk.table[risk.table["chosen"]]
    doubtful = chosen.nlargest(_MOST_ORDERS, "mean_regret") if len(chosen) else chosen
    lower_in = 1.2 + 0.36 * len(doubtful)
    figure = new_figure(9, 3.2 + lower_in)
    upper, lower = figure.subfigures(2, 1, height_ratios=(3.2, lower_in))
    _draw_costs(upper.subplots(), risk)
    _draw_wins(lower.subplots(), risk.table, doubtful)
    which = "each order" if len(chosen) <= _MOST_ORDERS else "the orders with most at stake"
    set_headline(upper, _headline(risk))
    set_headline(lower, f"Who is cheapest for {which}")
    return figure


def _headline(risk: Risk) -> str:
    low, high = (_money(risk.percentile(percent)) for percent in (10, 90))
    title = f"In 8 draws of 10 the plan costs {low} to {high}"
    missing = len(risk.plan.unsupplied)
    return f"{title} (incomplete: {missing:,} not supplied)" if missing else title


def _draw_costs(axes: Axes, risk: Risk) -> None:
    costs, options = risk.total_costs, risk.options
    margin = max(costs.mean() * 1e-3, 0.01) if np.ptp(costs) <= 1e-9 * costs.mean() else 0
    span = (costs.min() - margin, costs.max() + margin)
    shares = np.full(len(costs), 1 / len(costs))
    axes.hist(costs, bins=41, range=span, weights=shares, color=_BARS, rwidth=0.92)
    for name, cost, line in (
        ("P10", risk.percentile(10), ":"),
        ("As planned", risk.plan.total_cost, "-"),
        ("P90", risk.percentile(90), "--"),
    ):
        axes.axvline(
            cost, color=INK, linestyle=line, linewidth=1.2, label=f"{name}: {_money(cost)}"
        )
    axes.legend(frameon=False, fontsize=9, loc="upper right")
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=span[1] - span[0] > 10))
    axes.xaxis.set_major_formatter(
        StrMethodFormatter("{x:,.0f}" if span[1] - span[0] > 10 else "{x:,.2f}")
    )
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.set_ylabel("Share of draws", fontsize=9)
    axes.set_xlabel(
        f"Total cost over {options.draws:,} draws: prices ±{options.price_spread_percent:g}%, "
        f"fees ±{options.fee_spread_percent:g}%, quantities ±{options.quantity_spread_percent:g}%",
        fontsize=9,
    )


def _draw_wins(axes: Axes, table: pd.DataFrame, doubtful: pd.DataFrame) -> None:
    for row, order in enumerate(doubtful.itertuples()):
        rivals = table[(table["order_id"] == order.order_id) & ~table["chosen"]]
        axes.barh(row, 1, 0.72, color=_OTHERS)
        _draw_share(axes, row, 0, order.win_share, order.supplier, _CHOSEN, "white")
        for rival in rivals.nlargest(1, "win_share").itertuples():
            _draw_share(axes, row, order.win_share, rival.win_share, rival.supplier, _RIVAL, INK)
        regret = f"regret {_money(order.mean_regret)}"
        axes.text(1.01, row, regret, va="center", fontsize=8.5, color=INK)
    names = zip(doubtful["order_id"], doubtful["material"], strict=True)
    labels = [plain(textwrap.shorten(f"{order}, {material}", 48)) for order, material in names]
    axes.set_yticks(range(len(labels)), labels)
    axes.set(xlim=(0, 1), ylim=(max(len(labels), 1) - 0.4, -0.6))
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    keys = {"Chosen supplier": _CHOSEN, "Strongest rival": _RIVAL, "Others": _OTHERS}
    handles = [Patch(color=colour, label=name) for name, colour in keys.items()]
    axes.legend(
        handles=handles, ncol=3, frameon=False, fontsize=9, loc="lower left", bbox_to_anchor=(0, 1)
    )
    axes.set_xlabel(
        "Share of draws won. Regret is what choosing anew would save on average.", fontsize=9
    )


def _draw_share(
    axes: Axes, row: int, left: float, share: float, supplier: str, colour: str, ink: str
) -> None:
    axes.barh(row, share, 0.72, left, color=colour)
    room = int(share * _CHARACTERS_ACROSS * 0.85) - 5
    name = supplier if len(supplier) <= room else f"{supplier[: room - 1]}…" if room > 3 else ""
    if room >= 0:
        text = plain(f"{name} {share:.0%}".strip())
        axes.text(left + 0.008, row, text, va="center", fontsize=8.5, color=ink)


def _money(amount: float) -> str:
    return f"{amount:,.0f}" if abs(amount) >= 100 else f"{amount:,.2f}"
