import random

import pytest

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.pareto.weights import typed_weights
from sitesupply.logistics.progress import Recorder

CRITERIA = ("cost", "carbon")


@pytest.mark.parametrize(
    "text",
    [
        "0.6,0.4", "0.6, 0.4", "0,6; 0,4", "0,6 0,4", "3,2", "60 40", "60%/40%", "[0.6, 0.4]",
        "3:2", "carbon=0.4,cost=0.6", "Cost: 60 %; CO2e: 40 %", "cost=0,6, environment=0,4",
        "cost 3 emissions 2", '{"cost": 0.6, "carbon": 0.4}',
    ],
)  # fmt: skip
def test_ways_of_typing(text):
    assert typed_weights(text, CRITERIA) == pytest.approx((0.6, 0.4))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("cost=1, beauty=2", "'beauty' is unknown"),
        ("-1, 2", "'cost' is negative"),
        ("0, 0", "all the weights are 0"),
        ("1, 2, 3", "neither 2 weights"),
        ("0,6,0,4", "neither 2 weights"),
        ("cost=1, price=2", "second weight"),
        ("1e999, 1", "not a number"),
        ("absent.csv", "nor a table that exists"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        typed_weights(text, CRITERIA)


def test_the_papers_names():
    text = "social=2, environment=3, cost=5"
    assert typed_weights(text, ("cost", "time", "emissions")) == (0.5, 0.2, 0.3)
    log = Recorder()
    assert typed_weights(text, CRITERIA, progress=log) == (5 / 8, 3 / 8)
    assert "'social' plays no part" in log.warnings[0]


def test_any_text_gives_shares_or_a_clear_error():
    draw = random.Random(1)
    pieces = ["cost", "carbon", "=", ":", ",", ";", " ", ".", "-", "%", "e", "0", "1", "25"]
    read = 0
    for _ in range(3000):
        try:
            weights = typed_weights("".join(draw.choices(pieces, k=draw.randint(0, 7))), CRITERIA)
        except InputError:
            continue
        read += 1
        assert min(weights) >= 0
        assert sum(weights) == pytest.approx(1)
    assert read > 10
