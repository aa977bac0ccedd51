"""One order's cost against its number of deliveries, for each supplier."""

from __future__ import annotations

import html
from pathlib import Path

from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QWidget

from sitesupply.logistics.report.palette import category_colour
from sitesupply.ui.panel import widgets
from sitesupply.ui.panel.chart import Chart, Point, legible
from sitesupply.ui.panel.records import Record, plan_records
from sitesupply.ui.translation import filled, local_number, tr

_MOST_QUOTES = 6


class OrderView(QWidget):
    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__()
        self._canvas, self._folder = canvas, Path()
        self._orders: list[Record] = []
        self._options: list[Record] = []
        self.site, self.order = widgets.Choices(), widgets.Choices()
        self.verdict, self.detail, self.legend = widgets.label(), widgets.label(), widgets.label()
        self.legend.setTextFormat(Qt.TextFormat.RichText)
        self.chart = Chart()
        parts = (self.site, self.order, self.verdict, self.chart, self.legend, self.detail)
        widgets.column(*parts, into=self)
        self.site.currentIndexChanged.connect(self._list_orders)
        self.order.currentIndexChanged.connect(self._show_order)
        self.order.activated.connect(self._flash_route)
        self.chart.picked.connect(self._explain)

    def show_plan(self, folder: Path) -> None:
        self._folder, self._orders = folder, plan_records(folder, "orders")
        self.site.clear()
        self.site.addItems(list(dict.fromkeys(order["site"] for order in self._orders)))

    def _list_orders(self) -> None:
        """The dearest first, after those that nobody supplies."""
        self.order.clear()
        site = self.site.currentText()
        own = [number for number, order in enumerate(self._orders) if order["site"] == site]
        costs = [order["total_cost"] for order in self._orders]
        for number in sorted(own, key=lambda n: (costs[n] is not None, -(costs[n] or 0))):
            order = self._orders[number]
            quantity = round(order["quantity"], 1)
            amount = local_number(quantity, ",.1f" if quantity % 1 else ",.0f")
            text = f"{order['material']}, {amount} {order['unit']}: {order['activity']}"
            self.order.addItem(text, number)

    def _show_order(self) -> None:
        if self.order.currentData() is None:
            return
        order = self._orders[self.order.currentData()]
        options = plan_records(self._folder, "options", order_id=order["order_id"])
        self._options = [option for option in options if option["total_cost"] is not None]
        quotes = self._numbers_by_quote()
        shown = quotes[:_MOST_QUOTES]
        colours = self._colours([self._options[numbers[0]]["supplier"] for numbers in shown])
        lines = [[self._point(n, c) for n in ns] for ns, c in zip(shown, colours, strict=True)]
        self.chart.plot(lines, tr("Number of deliveries"), tr("Total cost"))
        self.chart.mark(next((p for x in lines for p in x if self._option(p)["chosen"]), None))
        self.chart.setVisible(bool(lines))
        self.verdict.setText(_verdict(order))
        self.legend.setText(self._legend(lines, len(quotes) - len(shown)))
        self.detail.setText(tr("Dotted parts break a limit. Click a point.") if lines else "")

    def _numbers_by_quote(self) -> list[list[int]]:
        """The chosen quote first, and then as in the table: the cheapest first."""
        quotes: dict[int, list[int]] = {}
        for number, option in enumerate(self._options):
            quotes.setdefault(option["quote"], []).append(number)
        return sorted(
            quotes.values(), key=lambda ns: not any(self._options[n]["chosen"] for n in ns)
        )

    def _colours(self, suppliers: list[str]) -> list[str]:
        """As on the map. Suppliers without an order, and second quotes, take unused colours."""
        winners = sorted({order["supplier"] for order in self._orders} - {None})
        mapped = {s: category_colour(winners.index(s)) for s in suppliers if s in winners}
        spare = [
            c for c in map(category_colour, range(2 * _MOST_QUOTES)) if c not in mapped.values()
        ]
        colours: list[str] = []
        for supplier in suppliers:
            own = mapped.get(supplier)
            colours.append(own if own and own not in colours else spare.pop())
        return colours

    def _point(self, number: int, colour: str) -> Point:
        option = self._options[number]
        return Point(
            option["deliveries"], option["total_cost"], colour, number, not option["feasible"]
        )

    def _option(self, point: Point) -> Record:
        return self._options[point.key or 0]

    def _legend(self, lines: list[list[Point]], left_out: int) -> str:
        rows = []
        for line in lines:
            least = min((point.y for point in line if not point.faint), default=None)
            cost = tr("ruled out") if least is None else local_number(least, ",.2f")
            colour = legible(line[0].colour, self.chart).name()
            rows.append(
                f"<tr><td><span style='color: {colour}'>■</span> "
                f"{html.escape(self._option(line[0])['supplier'])}</td>"
                f"<td align='right'>{cost}</td></tr>"
            )
        more = tr("Dearer quotes not shown: {count}").format(count=left_out) if left_out else ""
        return f"<table width='100%'>{''.join(rows)}</table>{more}"

    def _explain(self, number: int) -> None:
        option = self._options[number]
        self.chart.mark(next(p for line in self.chart.lines for p in line if p.key == number))
        text = tr(
            "{supplier}, deliveries: {deliveries}. Total {total_cost:,.2f}: material "
            "{material_cost:,.2f}, ordering {ordering_cost:,.2f}, delivery {delivery_cost:,.2f}, "
            "stock {inventory_cost:,.2f}."
        )
        text = filled(text, option)
        if option["reason"]:
            text += " " + tr("Ruled out: {reason}.").format(reason=tr(option["reason"]))
        self.detail.setText(text)

    def _flash_route(self) -> None:
        if (route := self._orders[self.order.currentData()]["geometry"]) is not None:
            self._canvas.flashGeometries([route], route.crs())


def _verdict(order: Record) -> str:
    if order["supplier"] is None:
        return tr("Not ordered: {reason}.").format(reason=tr(order["status"]))
    return tr("Chosen: {supplier}. Deliveries: {deliveries}.").format(**order)
