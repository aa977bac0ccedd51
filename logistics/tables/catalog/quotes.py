"""What suppliers offer."""

from sitesupply.logistics.tables.catalog.demand import MATERIAL, UNIT
from sitesupply.logistics.tables.schema import (
    PER_ROW_UNIT,
    ROW_UNIT,
    Column,
    Form,
    Kind,
    Shape,
    Table,
)

SUPPLIER = Column(
    "supplier",
    Kind.TEXT,
    "Supplier",
    "The supplier's name.",
    required=True,
    aliases=("supplier name", "vendor", "company", "name", "lieferant", "proveedor"),
)

TERMS = (
    Column(
        "price",
        Kind.NUMBER,
        "Price (per unit)",
        "For one unit, without delivery.",
        required=True,
        aliases=("unit price", "price per unit", "preis", "einzelpreis", "precio"),
        unit=PER_ROW_UNIT,
        minimum=0,
    ),
    Column(
        "fee_per_km",
        Kind.NUMBER,
        "Delivery fee (per km)",
        "For one truck and one km from the depot to the site. The way back is not counted, so "
        "include its cost. Empty means 0.",
        aliases=("fee", "cost per km", "price per km", "rate per km", "freight per km"),
        unit="/km",
        minimum=0,
    ),
    Column(
        "capacity",
        Kind.NUMBER,
        "Truck capacity",
        "The most that one delivery brings, in the row's unit. Empty means no limit.",
        aliases=("vehicle capacity", "delivery capacity", "truck load", "payload", "max load",
                 "kapazität", "capacidad"),
        unit=ROW_UNIT,
        positive=True,
    ),
    Column(
        "lead_days",
        Kind.NUMBER,
        "Lead time (days)",
        "Calendar days from ordering to delivery. Empty means 0.",
        aliases=("lead", "lead time days", "lieferzeit", "plazo"),
        unit="days",
        minimum=0,
        maximum=3650,
    ),
    Column(
        "order_cost",
        Kind.NUMBER,
        "Charge for ordering",
        "A fixed charge on top of the price and the fee. Empty means 0.",
        aliases=("ordering cost", "order fee", "ordering fee", "order charge", "bestellkosten"),
        minimum=0,
    ),
    Column(
        "vehicle_class",
        Kind.TEXT,
        "Vehicle class",
        "Such as van, rigid, mixer or articulated.",
        aliases=("vehicle", "vehicle type", "truck type", "fahrzeug", "vehículo"),
    ),
    Column(
        "min_order",
        Kind.NUMBER,
        "Minimum order",
        "In the row's unit. A smaller order is billed as this much.",
        aliases=("minimum order quantity", "min order quantity", "moq", "min quantity",
                 "minimum quantity", "mindestmenge", "pedido mínimo"),
        unit=ROW_UNIT,
        minimum=0,
    ),
    Column(
        "supply_limit",
        Kind.NUMBER,
        "Supply limit",
        "The most of this material that the supplier can deliver over all orders, in the row's "
        "unit. Empty means no limit.",
        aliases=("total limit", "max supply", "max total", "total capacity", "supply capacity",
                 "max quantity", "liefergrenze"),
        unit=ROW_UNIT,
        minimum=0,
    ),
)  # fmt: skip


def _discount_step(name: str, label: str) -> tuple[Column, Column]:
    return (
        Column(
            f"{name}_from",
            Kind.NUMBER,
            f"{label} from",
            "The size of order, in the row's unit, from which the discount beside it is given.",
            aliases=(f"{name} quantity", f"{name} threshold"),
            unit=ROW_UNIT,
            minimum=0,
        ),
        Column(
            f"{name}_percent",
            Kind.NUMBER,
            f"{label} (%)",
            "Taken off the price of every unit of such an order. Discounts do not add up: the "
            "largest that is reached counts.",
            unit="%",
            minimum=0,
            maximum=100,
        ),
    )


DISCOUNT_STEPS = (
    _discount_step("discount", "Discount"),
    _discount_step("discount_2", "Second discount"),
    _discount_step("discount_3", "Third discount"),
)

SUPPLIERS = Table(
    "suppliers",
    "A row for each quote: one material from one supplier's depot. A supplier may quote a "
    "material again for another depot, truck or minimum order.",
    (
        SUPPLIER,
        MATERIAL,
        UNIT.but(required=False, help="What the price is for. Empty means the demand's unit."),
        *TERMS,
        *(column for step in DISCOUNT_STEPS for column in step),
    ),
    shape=Shape.POINT,
    unique=("supplier", "material", "unit", "vehicle_class", "capacity", "min_order", "geometry"),
    format_version=1,
    form=Form("supplier", answers=("price", "fee_per_km", "capacity")),
)

BIDDERS = Table(
    "suppliers to ask",
    "Whom to ask for what. An earlier table of quotes will do: its prices are not passed on.",
    (SUPPLIER, MATERIAL.but(required=False, help="Empty means every material.")),
    shape=Shape.POINT,
    format_version=SUPPLIERS.format_version,
    form=Form("supplier", answers=("supplier",)),
)
