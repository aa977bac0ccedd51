"""Seeded properties of the parsers of numbers, dates and headers."""

from datetime import date
from decimal import Decimal
from math import isfinite

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sitesupply.logistics.tables.catalog.demand import DEMAND
from sitesupply.logistics.tables.dates import parse_date
from sitesupply.logistics.tables.headers import find_header
from sitesupply.logistics.tables.numbers import parse_number
from sitesupply.logistics.tables.raw import RawTable

MARKS = st.sampled_from([".", ",", ".,", ",.", ", ", ".'", ",\u00a0", ".\u202f"])
MONEY = st.sampled_from(
    ["{}", "€{}", "{} €", "${}", "{} EUR", "CHF {}", "{}zł", " {} ", "\u200e{}"]
)
DAYS = st.dates(date(1980, 1, 1), date(2079, 12, 31))


@given(st.integers(-(10**12), 10**12), st.integers(0, 5), MARKS, MONEY)
def test_a_written_number_is_read_back_and_never_proves_the_wrong_mark(
    digits, places, marks, money
):
    number = Decimal(digits).scaleb(-places)
    text = f"{number:,f}".translate({ord("."): marks[0], ord(","): marks[1:]})
    typed = parse_number(money.format(text))
    assert typed.value(marks[0]) == float(number)
    assert typed.mark in (None, marks[0])


@given(st.integers(1, 999), st.integers(0, 999), st.sampled_from(".,"))
def test_three_digits_after_one_mark_are_ambiguous(whole, rest, mark):
    typed = parse_number(f"{whole}{mark}{rest:03}")
    assert {typed.with_point, typed.with_comma} == {
        float(f"{whole}.{rest:03}"),
        whole * 1000 + rest,
    }
    assert typed.mark is None


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_what_programs_write_is_read_exactly(number):
    assert parse_number(repr(number)).with_point == number


@given(st.text("0123456789.,' -+()eE€%t²٣") | st.text())
def test_any_text_is_a_finite_number_or_none(text):
    typed = parse_number(text)
    assert typed is None or (isfinite(typed.with_point) and isfinite(typed.with_comma))


@pytest.mark.parametrize(
    ("text", "value"),
    [("1.200,-", 1200), ("(1,200.50)", -1200.5), ("−3", -3), ("1,20,000", 120_000), (",5", 0.5)],
)
def test_other_numbers(text, value):
    typed = parse_number(text)
    assert (typed.with_point, typed.with_comma) == (value, value)


@pytest.mark.parametrize(
    "text",
    ["10-20", "10 20", "1.2.3", "1,23,4", "1.200.5", "~5", "<5", "5²", "1½", "inf", "1e999", "€"],
)
def test_what_is_no_number(text):
    assert parse_number(text) is None


@given(
    DAYS,
    st.sampled_from(
        ["%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d %B %Y", "%d-%b-%y", "%b %d, %Y", "%A, %d %B %Y",
         "%Y-%m-%dT08:30:00+01:00", "%d-%b-%y A", "%d-%b-%y*", "%Y年%m月%d日",
         "%a %d %b %Y 5:00 PM"]
    ),
)  # fmt: skip
def test_a_clear_date_is_read_back(day, pattern):
    typed = parse_date(day.strftime(pattern))
    assert (typed.day_first, typed.month_first) == (day, day)


@given(DAYS, st.sampled_from("/-."), st.booleans(), st.sampled_from(["%Y", "%y"]))
def test_a_numeric_date_is_ambiguous_exactly_when_it_could_be_another(day, mark, day_first, year):
    typed = parse_date(
        day.strftime(mark.join(["%d", "%m", year] if day_first else ["%m", "%d", year]))
    )
    assert (typed.day_first if day_first else typed.month_first) == day
    assert typed.ambiguous == (day.day <= 12 and day.day != day.month)
    assert typed.proves_day_first == (day_first if day.day > 12 else None)


@given(DAYS, st.sampled_from([0, 0.0, 0.75]))
def test_serial_dates(day, time):
    # Excel counts 1 January 2000 as day 36,526.
    assert parse_date(36_526 + (day - date(2000, 1, 1)).days + time).day_first == day


@given(st.text("0123456789./- :TMarch²٣") | st.text())
def test_any_text_is_a_plausible_date_or_none(text):
    typed = parse_date(text)
    assert typed is None or 1950 <= typed.day_first.year <= 2200


@pytest.mark.parametrize(
    "text", ["2027", "12", "March 2027", "31/02/2027", "13/13/2027", "3/4", "soon"]
)
def test_what_is_no_date(text):
    assert parse_date(text) is None


@given(st.data(), st.permutations(DEMAND.columns), st.integers(0, 5))
def test_a_header_is_found_in_any_order_case_and_spacing(data, columns, title_rows):
    row = []
    for column in columns:
        words = data.draw(st.sampled_from([column.name, *column.aliases])).replace("_", " ").split()
        text = data.draw(st.sampled_from([" ", "_", "-", "", "\n"])).join(words)
        case = data.draw(st.sampled_from([str.upper, str.lower, str.title]))
        row.append(
            data.draw(st.sampled_from(["{}", " {} ", "{}:", "{} *", "{} (net)"])).format(case(text))
        )
    header = find_header(RawTable("", [*[["Site", "North"]] * title_rows, row]), DEMAND)
    assert header.index == title_rows
    assert [header.columns[column.name].position for column in columns] == list(range(len(columns)))


@given(st.lists(st.text() | st.text("qty ()[]/per_€%t") | st.none() | st.floats()))
def test_any_header_cell_is_used_or_listed(row):
    header = find_header(RawTable("", [row]), DEMAND)
    filled = [cell for cell in row if cell is not None and cell == cell and str(cell).isalnum()]
    listed = [*header.unused, *(cell.text for cell in header.columns.values())]
    listed += [rival.text for _, rival in header.rivals]
    assert all(str(cell) in listed for cell in filled)
