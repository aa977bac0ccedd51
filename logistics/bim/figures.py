"""An element's volume, area and length."""

from __future__ import annotations

from typing import NamedTuple

from sitesupply.logistics.bim.kinds import Form


class Figures(NamedTuple):
    """None is a figure that is not known."""

    volume_m3: float | None = None
    area_m2: float | None = None
    length_m: float | None = None

    def completed_by(self, other: Figures) -> Figures:
        return Figures(*(b if a is None else a for a, b in zip(self, other, strict=True)))

    def for_form(self, form: Form) -> Figures:
        """Without the figures that mean nothing for a form, such as the area of a beam."""
        return Figures(*(v if used else None for v, used in zip(self, _USED[form], strict=True)))

    def describes(self, form: Form) -> bool:
        """Whether it has every figure that a take-off needs for a form."""
        return all(getattr(self, name) is not None for name in NEEDED[form])


UNKNOWN = Figures()

NEEDED: dict[Form, tuple[str, ...]] = {
    Form.WALL: ("volume_m3", "area_m2"),
    Form.SHEET: ("volume_m3", "area_m2"),
    Form.BAR: ("volume_m3", "length_m"),
    Form.SOLID: ("volume_m3",),
    Form.RUN: ("length_m",),
    Form.PIECE: (),
    Form.NOTHING: (),
}
_USED = {
    Form.WALL: (True, True, True),
    Form.SHEET: (True, True, False),
    Form.BAR: (True, False, True),
    Form.SOLID: (True, True, True),
    Form.RUN: (False, False, True),
    Form.PIECE: (False, True, False),
    Form.NOTHING: (False, False, False),
}
