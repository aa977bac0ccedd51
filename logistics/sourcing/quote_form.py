"""The columns of the quote workbook, and what it tells the supplier of each."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto

from sitesupply.logistics.tables.catalog.demand import DEMAND
from sitesupply.logistics.tables.catalog.quotes import DISCOUNT_STEPS, SUPPLIERS
from sitesupply.logistics.tables.schema import FORMAT_VERSION, LAT, LON, Column, Kind


class Answer(Enum):
    GIVEN = auto()
    WANTED = auto()
    OPTIONAL = auto()


@dataclass(frozen=True)
class Field:
    column: Column
    width: float = 12
    answer: Answer = Answer.GIVEN
    prompt: str = ""
    """Shown when the cell is selected. Excel allows 255 characters."""

    @property
    def name(self) -> str:
        return self.column.name


def _wanted(column: Column, prompt: str, width: float = 11) -> Field:
    return Field(column, width, Answer.WANTED, prompt)


def _optional(column: Column, prompt: str) -> Field:
    return Field(column, 11, Answer.OPTIONAL, prompt)


INSTRUCTIONS = (
    "Please fill in the yellow cells for each material that you offer, and leave the other rows "
    "as they are. Blue cells are optional.",
    "Your name, latitude and longitude are needed in one row only. Select a cell to see what it "
    "asks for.",
    "Prices and amounts are in the row's unit. The second sheet shows when and where each part "
    "is needed.",
)

_POSITION = (
    "Of the depot that the trucks leave from, in decimal degrees, as an online map shows them: "
)

QUOTE_FIELDS = (
    _wanted(SUPPLIERS["supplier"], "Your company's name. Once is enough.", 24),
    Field(SUPPLIERS["material"], 26),
    Field(DEMAND["quantity"].but(label="Quantity needed")),
    Field(SUPPLIERS["unit"], 9),
    Field(DEMAND["start"].but(label="Needed from")),
    Field(DEMAND["finish"].but(label="Needed until")),
    Field(Column("sites", Kind.TEXT, "Needed at"), 34),
    _wanted(SUPPLIERS["price"], "For one unit of this row, without delivery."),
    _wanted(
        SUPPLIERS["fee_per_km"],
        "For one truck and each km from your depot to the site. Only the way there is counted, so "
        "include the way back in the rate. Type 0 if delivery is free.",
    ),
    _wanted(SUPPLIERS["capacity"], "The most that one truck brings, in the unit of this row."),
    _wanted(SUPPLIERS["lead_days"], "Calendar days from our order to your delivery."),
    _wanted(LAT.but(minimum=-90, maximum=90), f"{_POSITION}the first number. South is negative."),
    _wanted(LON.but(minimum=-180, maximum=180), f"{_POSITION}the second. West is negative."),
    _optional(SUPPLIERS["order_cost"], "Any fixed charge for an order, on top of price and fee."),
    _optional(SUPPLIERS["vehicle_class"], "Such as van, rigid, mixer or articulated."),
    _optional(
        SUPPLIERS["min_order"],
        "The least that you bill for an order, in the unit of this row. Each row of the second "
        "sheet is one order.",
    ),
    _optional(
        SUPPLIERS["supply_limit"],
        "The most that you can deliver in total, in the unit of this row.",
    ),
    *(
        field
        for threshold, percent in DISCOUNT_STEPS
        for field in (
            _optional(threshold, "The size of one order from which you give the discount."),
            _optional(percent, "Off the price of the whole order. Type 5 for five percent."),
        )
    ),
    Field(FORMAT_VERSION),
)

NEED_FIELDS = (
    Field(DEMAND["material"], 26),
    Field(DEMAND["site"], 24),
    Field(DEMAND["activity"], 32),
    Field(DEMAND["quantity"]),
    Field(DEMAND["unit"], 9),
    Field(DEMAND["start"]),
    Field(DEMAND["finish"]),
    Field(DEMAND["storage"].but(label="Most per delivery")),
    Field(LAT),
    Field(LON),
)
