import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sitesupply.logistics.roads.signs import HEIGHT, SPEED, WEIGHT


@pytest.mark.parametrize(
    ("sign", "text", "limit"),
    [
        (SPEED, "50", 50),
        (SPEED, "55 mph", 88.51392),
        (SPEED, "80; 50", 50),
        (SPEED, "walk", 6),
        (SPEED, "de:zone:30", 30),
        (SPEED, "pt:urban", 50),
        (SPEED, "de:rural", math.inf),
        (SPEED, "none", math.inf),
        (SPEED, "signals", math.inf),
        (SPEED, "0", math.inf),
        (SPEED, "999", math.nan),
        (WEIGHT, "3.5 t", 3.5),
        (WEIGHT, "7,5", 7.5),
        (WEIGHT, "3,500 kg", 3.5),
        (WEIGHT, "10,000 lbs", 4.5359237),
        (WEIGHT, "5 st", 4.5359237),
        (WEIGHT, "7500", math.nan),
        (WEIGHT, "3.5 m", math.nan),
        (HEIGHT, "13'8\"", 4.1656),
        (HEIGHT, "13 ft 8 in", 4.1656),
        (HEIGHT, "14'", 4.2672),
        (HEIGHT, "12.5 ft", 3.81),
        (HEIGHT, "3.1 m", 3.1),
        (HEIGHT, "default", math.inf),
        (HEIGHT, "below_default", math.nan),
        (HEIGHT, "13.5", math.nan),
    ],
)
def test_values_as_mappers_write_them(sign, text, limit):
    assert sign.read(text) == pytest.approx(limit, nan_ok=True)


@given(st.integers(1, 20), st.integers(0, 11), st.sampled_from(["{}'{}\"", "{}' {}''", "{}′{}″"]))
def test_feet_and_inches(feet, inches, form):
    assert HEIGHT.read(form.format(feet, inches)) == pytest.approx((12 * feet + inches) * 0.0254)


@given(st.text() | st.text("0123456789.,;:'\" -tmphfkg"), st.sampled_from([SPEED, WEIGHT, HEIGHT]))
def test_any_text_gives_a_plausible_limit_or_none(text, sign):
    limit = sign.read(text)
    assert not math.isfinite(limit) or 0 < limit <= sign.highest
