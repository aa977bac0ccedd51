"""Scripts and saved models keep working: a name that was released stays."""

from sitesupply.scripts.record_public_names import public_names, recorded_names


def flat(names):
    return {(place, name) for place, found in names.items() for name in ("", *found)}


def test_no_released_name_is_gone():
    """If an option of an enum was only reworded, reword it in the record too."""
    assert flat(recorded_names()) - flat(public_names()) == set()


def test_every_name_is_recorded():
    """Run scripts/record_public_names.py."""
    assert flat(public_names()) - flat(recorded_names()) == set()
