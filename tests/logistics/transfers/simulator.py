"""Replays a plan's written details against the input rows. It shares no code with the planner."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import combinations

CENTER = "Center"
SLACK = 1e-5


@dataclass
class Replay:
    nominal_cost: float = 0.0
    time: float = 0.0
    emissions: float = 0.0
    short: Counter = field(default_factory=Counter)
    safety_gap: float = 0.0
    at_risk: tuple = field(default_factory=lambda: (Counter(), Counter(), Counter()))
    """What each uncertain cost adds at its worst: center loss, site loss, price."""

    def worst_cost(self, budgets):
        total = self.nominal_cost
        for risks, budget in zip(self.at_risk, budgets, strict=True):
            for risk in sorted(risks.values(), reverse=True):
                total += risk * min(budget, 1)
                budget = max(budget - 1, 0)
        return total

    def enumerated_worst_cost(self, budgets):
        """Over every choice of so many costs to go wrong, and one more to go partly wrong."""
        total = self.nominal_cost
        for risks, budget in zip(self.at_risk, budgets, strict=True):
            cells = [cell for cell in risks if risks[cell]]
            whole = min(int(budget), len(cells))
            total += max(
                sum(risks[cell] for cell in chosen)
                + (budget % 1) * max((risks[c] for c in cells if c not in chosen), default=0)
                for chosen in combinations(cells, whole)
            )
        return total


class Simulator:
    def __init__(self, case):
        self.needs = {(r["site"], r["material"], r["period"]): r for r in case["needs"]}
        self.materials = {r["material"]: r for r in case.get("materials", ())}
        self.storage = {r["site"]: r.get("storage") for r in case["sites"]}
        self.links = {(r["origin"], r["destination"], r.get("period")): r for r in case["links"]}
        self.substitutes = {
            (r["material"], r["substitute"]): r for r in case.get("substitutes", ())
        }
        self.lots = case.get("stock", ())
        self.priced_at_site = {r["material"] for r in case["needs"] if r.get("price") is not None}

    def figure(self, material, *names, default=0.0):
        row = self.materials.get(material, {})
        return next((row[name] for name in names if row.get(name) is not None), default)

    def replay(self, details):
        """`details` are dicts. Fails an assertion at the first rule that the plan breaks."""
        events = defaultdict(list)
        for row in details:
            assert row["quantity"] > 0, row
            events[row["period"], row["kind"]].append(row)
        self.result, self.stock = Replay(), Counter()  # by place, material and age
        for period in range(1, int(max(key[2] for key in self.needs)) + 1):
            self.issued = []
            self._receive(period, events[period, "purchase"])
            self._move(period, events[period, "dispatch"], from_center=True)
            self._move(period, events[period, "transfer"], from_center=False)
            self._use(period, events[period, "use"] + events[period, "substitution"])
            _same(
                {key[:2]: q for key, q in self.result.short.items() if key[2] == period},
                {(r["location"], r["material"]): r["quantity"] for r in events[period, "shortage"]},
            )
            self._check_oldest_first()
            self._close(period, events[period, "stock"], events[period, "loss"])
        return self.result

    def _receive(self, period, purchases):
        for lot in self.lots:
            if (lot.get("arrival_period") or 1) == period:
                self.stock[lot["location"], lot["material"], lot["age"]] += lot["quantity"]
        assert len({row["material"] for row in purchases}) == len(purchases)
        for row in purchases:
            material, quantity = row["material"], row["quantity"]
            assert (row["location"], row["age"]) == (CENTER, 0)
            assert quantity <= self.figure(material, "supply_limit", default=math.inf) + SLACK
            self.stock[CENTER, material, 0] += quantity
            if material not in self.priced_at_site:
                self._pay(self.figure(material, "price"), (CENTER, material, period), quantity)

    def _pay(self, price, cell, quantity):
        self.result.nominal_cost += price * quantity
        self.result.at_risk[2][cell] += self.figure(cell[1], "price_deviation") * quantity

    def _move(self, period, moves, from_center):
        """A move waits until its origin has the stock, so that no circle can conjure any up."""
        waiting = list(moves)
        while waiting:
            ready = [r for r in waiting if self.stock[_lot(r)] >= r["quantity"] - SLACK]
            assert ready, f"no stock for {waiting}"
            row = ready[0]
            waiting.remove(row)
            origin, to, material, quantity = (
                row[name] for name in ("location", "destination", "material", "quantity")
            )
            assert (origin == CENTER) == from_center
            assert to != CENTER
            link = self.links.get((origin, to, period)) or self.links[origin, to, None]
            self._take(row)
            self.stock[to, material, row["age"]] += quantity
            self.result.nominal_cost += link["cost"] * quantity
            self.result.time += link.get("time", 0) * quantity
            self.result.emissions += link.get("emissions", 0) * quantity
            if from_center and material in self.priced_at_site:
                cell = (to, material, period)
                self._pay(self.needs[cell]["price"], cell, quantity)

    def _use(self, period, uses):
        met = Counter()
        for row in uses:
            self._take(row)
            needed, ratio = row["material"], 1
            if row["kind"] == "substitution":
                needed = row["replaces"]
                ratio = self.substitutes[needed, row["material"]].get("ratio") or 1
            met[row["location"], needed, period] += row["quantity"] / ratio
        assert set(met) <= set(self.needs)
        for cell, need in self.needs.items():
            if cell[2] == period:
                short = need["quantity"] - met[cell]
                assert short >= -SLACK, f"more is used than {need}"
                self.result.short[cell] = short
                self.result.nominal_cost += short * self.figure(cell[1], "shortage_cost")

    def _take(self, row):
        assert self._is_usable(*_lot(row)[1:]), f"expired: {row}"
        self.stock[_lot(row)] -= row["quantity"]
        assert self.stock[_lot(row)] >= -SLACK, f"no stock for {row}"
        self.issued.append(_lot(row))

    def _is_usable(self, material, age):
        return age < self.figure(material, "shelf_life", default=math.inf)

    def _check_oldest_first(self):
        oldest = defaultdict(int)
        for (place, material, age), left in self.stock.items():
            if left > SLACK and self._is_usable(material, age):
                oldest[place, material] = max(oldest[place, material], age)
        for place, material, age in self.issued:
            assert age >= oldest[place, material], f"{place} kept older {material}"

    def _close(self, period, written_stock, written_loss):
        held = {lot: q for lot, q in self.stock.items() if self._is_usable(lot[1], lot[2] + 1)}
        lost = {lot: q for lot, q in self.stock.items() if lot not in held}
        _same(held, {_lot(row): row["quantity"] for row in written_stock})
        _same(lost, {_lot(row): row["quantity"] for row in written_loss})
        space, on_hand = Counter(), Counter()
        for (place, material, _), quantity in held.items():
            space[place] += quantity * self.figure(material, "space_per_unit", default=1)
            on_hand[place, material, period] += quantity
            self.result.nominal_cost += quantity * self.figure(material, "holding_cost")
        for place, taken in space.items():
            assert self.storage.get(place) is None or taken <= self.storage[place] + 10 * SLACK
        for cell, need in self.needs.items():
            if cell[2] == period and (target := need.get("safety_stock")):
                kept = min(target, on_hand[cell])
                self.result.safety_gap += target - kept
                self.result.nominal_cost += kept * self.figure(cell[1], "safety_stock_cost")
        for (place, material, _), quantity in lost.items():
            where = "center" if place == CENTER else "site"
            cost = self.figure(material, f"{where}_loss_cost", "loss_cost")
            self.result.nominal_cost += quantity * cost
            risks = self.result.at_risk[place != CENTER]
            risks[place, material, period] += quantity * self.figure(material, "loss_deviation")
        self.stock = Counter({(p, m, age + 1): q for (p, m, age), q in held.items()})


def _lot(row):
    return row["location"], row["material"], row["age"]


def _same(replayed, written):
    for key in {*replayed, *written}:
        assert abs(replayed.get(key, 0) - written.get(key, 0)) <= SLACK, key
