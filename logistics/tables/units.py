"""Units of measure, their spellings, and conversion between those of one kind."""

from __future__ import annotations

import re

from sitesupply.logistics.tables.names import name_key

AS_QUOTED = "as quoted"
"""The unit of an amount that was worked out for a price whose unit nobody stated."""

_CARBON = re.compile(r"\s*co[2₂][\s-]*(?:eq?|äq)?\.?", re.IGNORECASE)
_FOOT_M = 0.3048
_YARD_M = 0.9144
_POUND_T = 0.45359237e-3

# Usual spelling: (what it measures, its size in that measure's first unit, other spellings).
# A bare "ton" is 907, 1,000 or 1,016 kg, depending on the country, so it converts to nothing.
_UNITS: dict[str, tuple[str, float, str]] = {
    "t": ("mass", 1.0, "tonne, tonnes, metric ton, metric tons, tonnen, tonelada, toneladas"),
    "kg": ("mass", 1e-3, "kgs, kilo, kilos, kilogram, kilograms, kilogramm"),
    "g": ("mass", 1e-6, "gram, grams"),
    "lb": ("mass", _POUND_T, "lbs, pound, pounds"),
    "short ton": ("mass", 2000 * _POUND_T, "short tons, us ton, us tons"),
    "long ton": ("mass", 2240 * _POUND_T, "long tons"),
    "ton": ("tons of no stated kind", 1.0, "tons"),
    "m3": ("volume", 1.0, "cbm, cu m, cubic metre, cubic metres, cubic meter, cubic meters"),
    "l": ("volume", 1e-3, "ltr, litre, litres, liter, liters"),
    "yd3": ("volume", _YARD_M**3, "cy, cu yd, cubic yard, cubic yards"),
    "ft3": ("volume", _FOOT_M**3, "cf, cft, cu ft, cubic foot, cubic feet"),
    "m2": ("area", 1.0, "qm, sq m, square metre, square metres, square meter, square meters"),
    "ha": ("area", 1e4, "hectare, hectares"),
    "yd2": ("area", _YARD_M**2, "sy, sq yd, square yard, square yards"),
    "ft2": ("area", _FOOT_M**2, "sf, sq ft, square foot, square feet"),
    "m": ("length", 1.0, "lm, lfm, metre, metres, meter, meters"),
    "mm": ("length", 1e-3, "millimetre, millimetres, millimeter, millimeters"),
    "cm": ("length", 1e-2, "centimetre, centimetres, centimeter, centimeters"),
    "km": ("length", 1e3, "kms, kilometre, kilometres, kilometer, kilometers"),
    "ft": ("length", _FOOT_M, "lf, foot, feet"),
    "yd": ("length", _YARD_M, "yard, yards"),
    "mi": ("length", 1609.344, "mile, miles"),
    "pcs": ("count", 1.0, "pc, piece, pieces, ea, each, no, nr, nos, st, stk, stück, ud, uds, un"),
    "1000 pcs": ("count", 1000.0, "thousand, 1000, tsd"),
    "min": ("duration", 1.0, "mins, minute, minutes"),
    "s": ("duration", 1 / 60, "sec, second, seconds"),
    "h": ("duration", 60.0, "hr, hrs, hour, hours"),
    # Days are apart from hours: a day of work has 8 of them and a day of the calendar 24.
    "days": (
        "calendar time",
        1.0,
        "d, day, calendar day, calendar days, tag, tage, día, días, dias",
    ),
    "weeks": ("calendar time", 7.0, "w, wk, wks, week, woche, wochen, semana, semanas"),
    "months": ("calendar time", 365.25 / 12, "month, monat, monate, mes, meses"),
    "years": ("calendar time", 365.25, "yr, year, jahr, jahre, año, años"),
}


def without_carbon(text: str) -> str:
    """A kg CO2e is a kg."""
    return _CARBON.sub("", text)


def _key(spelling: object) -> str:
    return without_carbon(name_key(spelling)).replace("^", "").replace(".", "")


_BY_SPELLING = {
    _key(spelling): unit
    for unit, (_, _, others) in _UNITS.items()
    for spelling in (unit, *others.split(", "))
}


def known_unit(spelling: object) -> str | None:
    """The usual spelling of a unit ("m³" gives "m3"), or None for one such as "pallet"."""
    return _BY_SPELLING.get(_key(spelling))


def conversion_factor(source: str, target: str) -> float | None:
    """How many of `target` make one `source`, or None if they do not measure the same thing."""
    first, second = known_unit(source), known_unit(target)
    if first is None or second is None:
        same = _key(source).removesuffix("s") == _key(target).removesuffix("s")
        return 1.0 if same else None
    if _UNITS[first][0] != _UNITS[second][0]:
        return None
    return _UNITS[first][1] / _UNITS[second][1]
