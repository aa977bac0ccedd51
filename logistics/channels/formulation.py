"""The model of Jaśkowski, Sobotka and Czarnigowska (2014), for many materials, sites and yards."""

from __future__ import annotations

import numpy as np

from sitesupply.logistics.channels.case import Case, still_to_come
from sitesupply.logistics.solver.model import Model


class Formulation:
    """The limits that every plan keeps. They are linear: only the costs need whole numbers.

    `delivered` and `stock` (at the period's end) have a row for each lane and a column for each
    period. `short` and `buffer_short`, by need, are held at 0 unless a shortfall is looked for.
    """

    def __init__(self, case: Case) -> None:
        self.case, self.model = case, Model()
        self.need_of = case.index_by_lane("need", case.needs)
        self.offer_of = case.index_by_lane("offer", case.offers)
        self.yard_of = case.index_by_lane("yard", case.yards)
        self._quantity = case.by_need("quantity")
        self._specified = ~case.is_substitute

        shape = (len(case.lanes), case.horizon.count)
        may_stock = case.by_lane("holds_stock") & (np.arange(shape[1]) < shape[1] - 1)
        self.delivered = self.model.add_variables(
            shape, upper=np.where(case.horizon.takes_deliveries, np.inf, 0)
        )
        self.stock = self.model.add_variables(shape, upper=np.where(may_stock, np.inf, 0))
        self.short = self.model.add_variables(self._quantity.shape, upper=0)
        self.buffer_short = self.model.add_variables(self._quantity.shape, upper=0)
        self.area = self.model.add_variables(
            (len(case.yards), 1), upper=np.reshape([y.max_area_m2 for y in case.yards], (-1, 1))
        )

        self._meet_needs()
        self._keep_buffers()
        self.capacity_rows = self._share_sources()
        self.area_rows = self._share_yards()
        self.strict_rows = [self._cover_closed_periods()]
        if not case.pooled:
            self._keep_stock_in_its_channel()
            self.strict_rows.append(self._use_no_substitute_where_closed())

    def add_costs(self) -> np.ndarray:
        """Eq. 14 to 19. Returns the variables that say whether each drop is made in a period."""
        case, model = self.case, self.model
        model.add_costs(self.delivered, sum(case.unit_costs().values()))
        model.add_costs(self.area[:, 0], [yard.cost_per_m2 for yard in case.yards])
        drop_of = case.index_by_lane("drop")
        charge = np.zeros((drop_of.max() + 1, 1))
        charge[drop_of] = case.by_lane("delivery_cost")
        made = model.add_variables((len(charge), case.horizon.count), upper=1, cost=charge)
        only_if_made = model.add_constraints(self.delivered.shape, upper=0)
        model.add_terms(only_if_made, self.delivered)
        model.add_terms(only_if_made, made[drop_of], -self._largest_deliveries())
        if not case.pooled:
            # Implied for whole numbers, but it lifts the bound: what exceeds the need is stocked.
            surplus = model.add_constraints(self.delivered.shape, upper=0)
            model.add_terms(surplus, self.delivered)
            model.add_terms(surplus, self.stock, -1)
            model.add_terms(surplus, made[drop_of], -self._quantity[self.need_of])
        return made

    def _largest_deliveries(self) -> np.ndarray:
        """In place of the paper's large M: what the source, the yard and the need allow."""
        lanes = self.case.lanes
        room = [[x.yard.max_area_m2 / x.area_m2 if x.yard and x.area_m2 else np.inf] for x in lanes]
        usable = still_to_come(self._quantity)[self.need_of]
        return np.minimum(np.minimum([lane.offer.capacity for lane in lanes], room), usable)

    def _meet_needs(self) -> None:
        """Eq. 1, 2 and 7."""
        rows = self.model.add_constraints(self._quantity.shape, equal=self._quantity)
        self._add_use(rows[self.need_of])
        self.model.add_terms(rows, self.short)

    def _keep_buffers(self) -> None:
        """Eq. 5."""
        rows = self.model.add_constraints(self._quantity.shape, lower=self.case.by_need("buffer"))
        self.model.add_terms(rows[self.need_of], self.stock)
        self.model.add_terms(rows, self.buffer_short)

    def _share_sources(self) -> np.ndarray:
        """Eq. 3 and 4."""
        capacity = np.array([offer.capacity for offer in self.case.offers])
        rows = self.model.add_constraints(capacity.shape, upper=capacity)
        self.model.add_terms(rows[self.offer_of], self.delivered)
        return rows

    def _share_yards(self) -> np.ndarray:
        """Eq. 8 to 13."""
        rows = self.model.add_constraints((len(self.area), self.case.horizon.count), upper=0)
        self.model.add_terms(rows, self.area, -1)
        if len(rows):  # a lane without a yard takes no area, so its row does not matter
            self._add_on_hand(rows[self.yard_of], self.case.by_lane("area_m2"))
        return rows

    def _cover_closed_periods(self) -> np.ndarray:
        """Eq. 6, over the channels that are not substitutes."""
        buffer = self.case.by_need("strict_buffer")
        least = self.case.by_need("strict_quantity") + buffer
        rows = self._rows_at_least(least)
        self._add_on_hand(rows[self.need_of], self._specified[:, None])
        self.model.add_terms(rows, self.buffer_short, buffer > 0)
        return rows

    def _keep_stock_in_its_channel(self) -> None:
        self._add_use(self.model.add_constraints(self.delivered.shape, lower=0))

    def _use_no_substitute_where_closed(self) -> np.ndarray:
        rows = self._rows_at_least(self.case.by_need("strict_quantity"))
        self._add_use(rows[self.need_of], self._specified[:, None])
        return rows

    def _rows_at_least(self, least: np.ndarray) -> np.ndarray:
        rows = self.model.add_constraints(least.shape, lower=np.where(least > 0, least, -np.inf))
        self.model.add_terms(rows, self.short)
        return rows

    def _add_on_hand(self, rows: np.ndarray, weight: np.ndarray | float) -> None:
        self.model.add_terms(rows, self.delivered, weight)
        self.model.add_terms(rows[:, 1:], self.stock[:, :-1], weight)

    def _add_use(self, rows: np.ndarray, weight: np.ndarray | float = 1.0) -> None:
        self._add_on_hand(rows, weight)
        self.model.add_terms(rows, self.stock, -1.0 * weight)
