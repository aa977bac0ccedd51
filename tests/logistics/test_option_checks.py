import math
from datetime import date

import pytest

from sitesupply.logistics.errors import ProblemsError
from sitesupply.logistics.option_checks import OptionChecks


def test_every_wrong_option_is_named_with_its_value_and_its_range():
    checks = OptionChecks()
    checks.within("CELL_SIZE", 0.5, least=1, unit="m")
    checks.within("DRAWS", 20_000, least=1, most=10_000)
    checks.within("SETUP_COST", math.inf)
    checks.above_zero("TIME_LIMIT", math.nan, "seconds")
    checks.in_order(date(2027, 3, 2), date(2027, 3, 1))
    with pytest.raises(ProblemsError) as error:
        checks.raise_if_any()
    assert [str(problem) for problem in error.value.problems] == [
        "CELL_SIZE is 0.5. Give 1 m or more.",
        "DRAWS is 20,000. Give 1 to 10,000.",
        "SETUP_COST is inf. Give 0 or more.",
        "TIME_LIMIT is nan. Give seconds above 0.",
        "FINISH: 2027-03-01 is before START, 2027-03-02. Correct one.",
    ]


def test_the_ends_of_a_range_and_an_empty_option_pass():
    checks = OptionChecks()
    for value in (0, 100, None):
        checks.within("INTEREST", value, most=100)
    checks.above_zero("TIME_LIMIT", None)
    checks.in_order(date(2027, 3, 1), date(2027, 3, 1))
    assert checks.found == []
