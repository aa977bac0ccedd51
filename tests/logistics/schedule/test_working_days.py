from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.schedule.working_days import (
    WorkCalendar,
    holidays_text,
    parse_holidays,
    parse_week,
)

WEEKS = st.integers(1, 127).map("{:07b}".format)
DAYS = st.dates(date(2027, 1, 1), date(2027, 3, 31))


@pytest.mark.parametrize(
    ("text", "week"),
    [("Mon-Fri", "1111100"), ("sun to thu", "1111001"), ("Mo-Sa", "1111110"), ("6", "1111110")],
)
def test_weeks(text, week):
    assert parse_week(text) == week


@pytest.mark.parametrize("text", ["0", "8", "0000000", "Mon-Funday", "S"])
def test_what_is_no_week_is_refused(text):
    with pytest.raises(InputError, match="like Mon-Fri"):
        parse_week(text)


def test_an_ambiguous_holiday_is_refused_unless_another_settles_it():
    with pytest.raises(InputError, match="not a clear date"):
        parse_holidays("03/04/2027")
    assert parse_holidays("03/04/2027, 24/12/2027") == (date(2027, 4, 3), date(2027, 12, 24))


@given(WEEKS, st.sets(DAYS))
def test_what_is_written_is_read_back(week, holidays):
    calendar = WorkCalendar(week, tuple(sorted(holidays)))
    assert WorkCalendar.parse(calendar.week_text, holidays_text(holidays)) == calendar


@given(WEEKS, st.sets(DAYS), DAYS, st.integers(0, 20))
def test_counting_against_a_walk_through_the_days(week, holidays, first, steps):
    days = (first + timedelta(step) for step in range(300))
    worked = [day for day in days if week[day.weekday()] == "1" and day not in holidays]
    calendar = WorkCalendar(week, tuple(holidays))
    assert calendar.add(first, steps).item() == worked[steps]
    assert calendar.count(first, worked[steps]) == steps + 1
