import re
from pathlib import Path

from sitesupply.logistics import limits

PAGE = Path(limits.__file__).parents[1] / "docs" / "limits.md"
ROW = re.compile(r"^\|[^|]+\| ([\d,]+)( MB)? \|[^|]+\| `(\w+)` \|$", re.MULTILINE)


def test_the_manual_states_every_limit_as_it_is():
    stated = {
        (name, int(figure.replace(",", "")) * (limits.MEGABYTE if in_megabytes else 1))
        for figure, in_megabytes, name in ROW.findall(PAGE.read_text(encoding="utf-8"))
    }
    constants = {(name, value) for name, value in vars(limits).items() if name.isupper()}
    assert stated == constants - {("MEGABYTE", limits.MEGABYTE)}
