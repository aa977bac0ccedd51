"""Replays a plan period by period against the rows that it was made from.

It shares no code with the planner, and reads only each row's delivery and closing stock.
"""

from collections import defaultdict

SLACK = 1e-5


class BrokenLimitError(Exception):
    pass


def require(kept, limit):
    if not kept:
        raise BrokenLimitError(limit)


def offer_for(case, channel, period):
    rows = {
        row.get("period"): row
        for row in case["offers"]
        if (row["source"], row["material"]) == (channel["source"], channel["material"])
    }
    return rows.get(period) or rows.get(None) or {"capacity": 0, "price": 0}


def replay(case, plan, interest_percent=0, pooled=False):
    """The cost by part. Raises BrokenLimitError. A storage named "site" is each site's own."""
    channels = {row["channel"]: row for row in case["channels"]}
    storages = {row["storage"]: row for row in case["storages"]}
    lengths = {row["period"]: row.get("period_length", 1) for row in case["needs"]}
    cost, peak, stock = defaultdict(float), defaultdict(float), {}
    for period in sorted(lengths):
        rows = [row for row in plan if row["period"] == period]
        on_hand, taken, trips = defaultdict(float, stock), defaultdict(float), set()
        for row in rows:
            channel, quantity = channels[row["channel"]], row["quantity"]
            require(quantity >= 0 and row["stock"] >= 0, "no negative quantity")
            offer = offer_for(case, channel, period)
            taken[channel["source"], channel["material"]] += quantity
            require(
                taken[channel["source"], channel["material"]] <= offer["capacity"] + SLACK,
                "capacity",
            )
            on_hand[row.get("site"), row["channel"]] += quantity
            to_end = sum(length for later, length in lengths.items() if later >= period)
            cost["purchase"] += quantity * offer["price"]
            cost["capital"] += quantity * offer["price"] * interest_percent / 100 * to_end
            cost["transport"] += quantity * channel["transport_cost"]
            cost["handling"] += quantity * channel["handling_cost"]
            if quantity > 0:
                trips.add((row["channel"], place(row.get("site"), channel)))
        cost["delivery"] += sum(channels[name]["delivery_cost"] for name, _ in trips)
        for where, area in areas(on_hand, channels).items():
            require(area <= storages[where[0]]["max_area_m2"] + SLACK, "area")
            peak[where] = max(peak[where], area)
        stock = {(row.get("site"), row["channel"]): row["stock"] for row in rows}
        for need in case["needs"]:
            if need["period"] == period:
                check_need(need, channels, on_hand, stock, pooled)
    require(sum(stock.values()) <= SLACK, "nothing left")
    cost["storage"] = sum(area * storages[name]["cost_per_m2"] for (name, _), area in peak.items())
    return dict(cost)


def place(site, channel):
    return channel["storage"], site if channel["storage"] == "site" else None


def areas(on_hand, channels):
    found = defaultdict(float)
    for (site, name), quantity in on_hand.items():
        channel = channels[name]
        found[place(site, channel)] += quantity * channel["area_factor"] / channel["units_per_m2"]
    return found


def check_need(need, channels, on_hand, stock, pooled):
    own = [(need.get("site"), n) for n, c in channels.items() if c["material"] == need["material"]]
    used = {key: on_hand[key] - stock.get(key, 0) for key in own}
    require(abs(sum(used.values()) - need["quantity"]) <= SLACK, "need")
    require(sum(stock.get(key, 0) for key in own) >= need["buffer"] - SLACK, "buffer")
    if not pooled:
        require(min(used.values()) >= -SLACK, "stock stays in its channel")
    if not need["allow_substitute"]:
        substitutes = [key for key in own if channels[key[1]]["substitute"]]
        specified = sum(on_hand[key] for key in own if key not in substitutes)
        require(specified >= need["quantity"] + need["buffer"] - SLACK, "closed period")
        require(pooled or sum(used[key] for key in substitutes) <= SLACK, "closed period")
