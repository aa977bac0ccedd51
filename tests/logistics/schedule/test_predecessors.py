import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.schedule.predecessors import (
    ActivityIds,
    Counted,
    Link,
    Span,
    parse_predecessors,
    predecessors_text,
)
from sitesupply.logistics.schedule.stated_values import iso_duration
from sitesupply.logistics.tables.names import name_key

IDS = ActivityIds(["A10", "A20", "3", "5", "100", "100-1", "GLASS", "GLA", "007"])


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ("A10FS+2; A20SS", [Link("A10", "FS", Span(2)), Link("A20", "SS")]),
        (" a10 ff - 1 day ", [Link("A10", "FF", Span(-1))]),
        ("3,5SS+2 days", [Link("3"), Link("5", "SS", Span(2))]),
        ("3EA+1,5 Tage", [Link("3", "FS", Span(1.5))]),
        ("A10: SS 2, A20: FS", [Link("A10", "SS", Span(2)), Link("A20")]),
        ("A10+16h", [Link("A10", "FS", Span(2))]),
        ("A10FS+3 edays", [Link("A10", "FS", Span(3, Counted.CALENDAR_DAYS))]),
        ("100-1; 100-2", [Link("100-1"), Link("100", "FS", Span(-2))]),
        ("GLASS; GLASSSS; 007", [Link("GLASS"), Link("GLASS", "SS"), Link("007")]),
        ("-", []),
    ],
)
def test_spellings(text, links):
    assert parse_predecessors(text, IDS) == links


@pytest.mark.parametrize(
    "text", ["A100", "A10XX", "A10FS+", "A10 A20", "35", "7", "A10FS+2 apples"]
)
def test_what_is_not_a_link_is_refused(text):
    with pytest.raises(InputError, match="names no activity"):
        parse_predecessors(text, IDS)


@given(st.data(), st.lists(st.text("AFS12-./$_", min_size=1), min_size=1, unique_by=name_key))
def test_what_is_written_is_read_back(data, names):
    lags = st.builds(
        Span, st.integers(-400, 400).filter(bool).map(lambda x: x / 4), st.from_type(Counted)
    )
    kinds = st.sampled_from(["FS", "SS", "FF", "SF"])
    links = data.draw(
        st.lists(st.builds(Link, st.sampled_from(names), kinds, lags | st.just(Span())))
    )
    ids = ActivityIds(names)
    assert parse_predecessors(predecessors_text(links, ids), ids) == links


@given(st.text("A1203FSed+-,.;:% ²") | st.text())
def test_any_text_is_read_or_refused(text):
    with contextlib.suppress(InputError):
        assert all(IDS.find(link.predecessor) for link in parse_predecessors(text, IDS))


@given(st.integers(0, 50), st.integers(0, 99), st.integers(0, 999), st.integers(0, 59))
def test_iso_durations(weeks, days, hours, minutes):
    text = f"P{weeks}W{days}DT{hours}H{minutes}M0S"
    time = hours + minutes / 60
    assert iso_duration(text, 10, 6).amount == pytest.approx(6 * weeks + days + time / 10)
    elapsed = iso_duration(f"-{text}", 10, 6, elapsed=True)
    assert elapsed.amount == pytest.approx(-(7 * weeks + days + time / 24))
