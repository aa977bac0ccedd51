"""What a quote's ordering cost is charged for."""

from __future__ import annotations

from enum import IntEnum

import numpy as np
import pandas as pd

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.tables.names import header_key


class OrderCostBasis(IntEnum):
    PER_ORDER = 0
    PER_DELIVERY = 1
    PER_UNIT = 2

    @property
    def text(self) -> str:
        """As the orders table has it: "per order"."""
        return self.name.lower().replace("_", " ")


_BY_SPELLING = {
    header_key(spelling): basis
    for basis in OrderCostBasis
    for spelling in (basis.text, basis.text.removeprefix("per "), basis.value)
}


def ordering_cost_per_delivery(orders: pd.DataFrame) -> np.ndarray:
    """What each row of an orders table adds to the cost of every trip."""
    problems = Problems()
    charged = np.zeros(len(orders), dtype=bool)
    for position, text in enumerate(orders["order_cost_basis"]):
        basis = OrderCostBasis.PER_ORDER if pd.isna(text) else _BY_SPELLING.get(header_key(text))
        if basis is None:
            remedy = ", ".join(each.text for each in OrderCostBasis)
            problems.at(
                orders.iloc[position], "order_cost_basis", f"'{text}' is not known. Use: {remedy}."
            )
        charged[position] = basis is OrderCostBasis.PER_DELIVERY
    problems.raise_if_any()
    return np.where(charged, orders["order_cost"].fillna(0).to_numpy(float), 0.0)
