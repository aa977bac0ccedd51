from datetime import date

import numpy as np
import pandas as pd
import pytest

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.periods import Period, Periods, period_start, spread
from sitesupply.logistics.schedule.working_days import WorkCalendar


def demand(start, finish, quantity):
    return pd.DataFrame(
        {"start": pd.to_datetime([start]), "finish": pd.to_datetime([finish]), "quantity": quantity}
    )


def spread_over(length, rows, calendar=None):
    found = spread(rows, Periods.covering(rows["start"], rows["finish"], length), calendar)
    return dict(zip(found["period"], found["quantity"], strict=True))


def test_demand_is_used_evenly_over_its_working_days():
    thursday_to_wednesday = demand("2027-03-04", "2027-03-10", 70)
    assert spread_over(Period.WEEK, thursday_to_wednesday) == pytest.approx({1: 40, 2: 30})
    assert spread_over(Period.WEEK, thursday_to_wednesday, WorkCalendar()) == {1: 28, 2: 42}
    by_day = spread_over(Period.DAY, thursday_to_wednesday, WorkCalendar())
    assert by_day == dict.fromkeys((1, 2, 5, 6, 7), 14)


def test_work_on_days_off_alone_is_not_lost():
    weekend = demand("2027-03-06", "2027-03-07", 10)
    assert spread_over(Period.DAY, weekend, WorkCalendar()) == {1: 5, 2: 5}


def test_months_have_their_own_lengths():
    found = spread_over(Period.MONTH, demand("2028-01-31", "2028-03-02", 32))
    assert found == pytest.approx({1: 1, 2: 29, 3: 2})


@pytest.mark.parametrize(("length", "rule"), [(Period.WEEK, "W-SUN"), (Period.MONTH, "M")])
def test_periods_start_where_pandas_says(length, rule):
    days = pd.date_range("1969-11-01", "1970-03-01")
    assert np.array_equal(period_start(days, length), days.to_period(rule).start_time.to_numpy())


def test_months_from_the_31st_follow_each_other_without_gaps():
    periods = Periods.starting(date(2027, 1, 31), 3, Period.MONTH)
    assert list(periods.starts.astype(str)) == ["2027-01-31", "2027-02-28", "2027-03-31"]
    assert list(periods.number_of(periods.starts)) == [1, 2, 3]
    assert list(periods.number_of(periods.finishes)) == [1, 2, 3]


def test_a_late_start_and_a_mistyped_year_are_refused():
    with pytest.raises(InputError, match="START is 2027-03-05"):
        Periods.covering(date(2027, 3, 4), date(2027, 4, 1), Period.DAY, date(2027, 3, 5))
    with pytest.raises(InputError, match="mistyped date"):
        Periods.covering(date(2027, 3, 4), date(2207, 4, 1), Period.DAY)
