"""What tags and other schemas' fields do to the way from WEST to EAST."""

import pytest

from sitesupply.logistics.errors import InputError
from sitesupply.logistics.progress import Recorder
from sitesupply.logistics.roads.options import RoadOptions
from sitesupply.tests.logistics.roads.sketches import (
    EAST,
    WEST,
    minutes,
    road,
    shortcut,
    there_and_back,
)

OPEN, CLOSED, EASTWARDS, WESTWARDS = (1000, 1000), (1800, 1800), (1000, 1800), (1800, 1000)


def packed(tags):
    """As GDAL reads an extract."""
    pairs = (f'"{key}"=>"{value}"' for key, value in tags.items() if key != "highway")
    return {"highway": tags.get("highway", "residential"), "other_tags": ",".join(pairs)}


@pytest.mark.parametrize("form", [dict, packed])
@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ({"oneway": "yes"}, EASTWARDS),
        ({"oneway": "-1"}, WESTWARDS),
        ({"oneway": "no"}, OPEN),
        ({"oneway": "reversible"}, CLOSED),
        ({"oneway:bicycle": "yes"}, OPEN),
        ({"junction": "roundabout"}, EASTWARDS),
        ({"junction": "roundabout", "oneway": "no"}, OPEN),
        ({"highway": "motorway"}, EASTWARDS),
        ({"highway": "footway"}, CLOSED),
        ({"highway": "construction"}, CLOSED),
        ({"highway": "track"}, CLOSED),
        ({"highway": "track", "hgv": "yes"}, OPEN),
        ({"highway": None, "waterway": "river"}, CLOSED),
        ({"highway": "service", "service": "emergency_access"}, CLOSED),
        ({"access": "private"}, CLOSED),
        ({"access": "no", "hgv": "yes"}, OPEN),
        ({"access": "no", "motorcar": "yes"}, CLOSED),
        ({"access": "yes", "motor_vehicle": "agricultural;forestry"}, CLOSED),
        ({"motorcar": "no"}, CLOSED),
        ({"hgv": "no"}, CLOSED),
        ({"maxweight": "3.5 t"}, CLOSED),
        ({"maxweight": "26"}, OPEN),
        ({"maxweightrating:hgv": "12"}, CLOSED),
        ({"maxheight": "3.9"}, CLOSED),
        ({"maxheight": "4"}, OPEN),
        ({"maxheight": "default"}, OPEN),
        ({"maxheight:physical": "3.5 m"}, CLOSED),
    ],
)
def test_openstreetmap_tags(form, tags, expected):
    log = Recorder()
    roads = shortcut(**form(tags))
    assert there_and_back(roads, progress=log, vehicle_weight_t=26, vehicle_height_m=4) == expected
    assert log.warnings == []


@pytest.mark.parametrize(("height_m", "expected"), [(4.1, OPEN), (4.2, CLOSED)])
@pytest.mark.parametrize(
    "text", [r'"name"=>"\"A\", B","maxheight"=>"13~8\""', r'{"maxheight":"13~8\""}']
)
def test_inches_survive_the_packing(text, height_m, expected):
    roads = shortcut(other_tags=text.replace("~", "'"))
    assert there_and_back(roads, vehicle_height_m=height_m) == expected


@pytest.mark.parametrize(("weight_t", "expected"), [(None, CLOSED), (3.5, OPEN), (3.6, CLOSED)])
def test_a_ban_on_heavy_goods_vehicles_spares_only_vans(weight_t, expected):
    assert there_and_back(shortcut(hgv="no"), vehicle_weight_t=weight_t) == expected


def test_limits_without_a_vehicle_are_not_applied_and_the_log_says_so():
    log = Recorder()
    assert there_and_back(shortcut(maxweight=2, maxheight=2), progress=log) == OPEN
    assert "VEHICLE_WEIGHT is empty" in "".join(log.messages)


def test_a_weight_limit_except_for_access_lets_the_truck_reach_a_site():
    roads = shortcut(**{"maxweight": "7.5", "maxweight:conditional": "none @ destination"})
    assert there_and_back(roads, vehicle_weight_t=26) == CLOSED
    assert there_and_back(roads, WEST, (600, 0), vehicle_weight_t=26) == (600, 600)


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"fclass": "primary", "oneway": "F", "maxspeed": 0, "bridge": "F"}, EASTWARDS),
        ({"fclass": "primary", "oneway": "T"}, WESTWARDS),
        ({"fclass": "primary", "oneway": "B"}, OPEN),
        ({"fclass": "track_grade2", "oneway": "B"}, CLOSED),
        ({"ONE_WAY": " FT "}, EASTWARDS),
        ({"DIR_TRAVEL": "TF"}, WESTWARDS),
        ({"oneway": 1}, EASTWARDS),
        ({"oneway": -1.0}, WESTWARDS),
        ({"oneway": True}, EASTWARDS),
        ({"Weight limit (kg)": 7500}, CLOSED),
        ({"clearance_ft": 12}, CLOSED),
        ({"clearance_ft": 14}, OPEN),
        ({"maxweight": ["40", "7.5"]}, CLOSED),
        ({"osmid": 1, "fclass": "['tertiary', 'residential']"}, OPEN),
    ],
)
def test_fields_of_other_schemas(fields, expected):
    plain = {"fclass": "residential"} if "fclass" in fields else {}
    roads = [plain | {k: v for k, v in r.items() if k != "highway"} for r in shortcut(**fields)]
    assert there_and_back(roads, vehicle_weight_t=26, vehicle_height_m=4) == expected


@pytest.mark.parametrize(
    ("fields", "options", "expected"),
    [
        ({"RICHTUNG": 2}, {"fields": {"oneway": "richtung"}, "backward_values": ("2",)}, WESTWARDS),
        ({"oneway": "T"}, {"forward_values": ("T",)}, EASTWARDS),
        ({"LAST": 16}, {"fields": {"maxweight": "LAST"}}, CLOSED),
        ({"post_lbs": 60_000}, {"fields": {"maxweight": "post_lbs"}}, OPEN),
        ({"post_lbs": 50_000}, {"fields": {"maxweight": "post_lbs"}}, CLOSED),
        ({"maxweight": 28}, {"us_units": True}, CLOSED),
        ({"ART": "Paper"}, {"fields": {"highway": "ART"}, "closed_classes": ("paper",)}, CLOSED),
        ({"ART": "Paper"}, {"fields": {"highway": "ART"}}, OPEN),
    ],
)
def test_overrides(fields, options, expected):
    assert there_and_back(shortcut(**fields), vehicle_weight_t=26, **options) == expected


@pytest.mark.parametrize(
    ("tags", "words"),
    [
        ({"oneway": "uphill"}, "roads, row 2, column 'oneway': 'uphill'"),
        ({"maxweight": "heavy"}, "roads, row 2, column 'maxweight': 'heavy'"),
        ({"access": "ask Bob"}, "roads, row 2, column 'access': 'ask bob'"),
        ({"maxspeed": "quick"}, "roads, row 2, column 'maxspeed': 'quick'"),
        ({"oneway": "F"}, "If they mean false and true"),
    ],
)
def test_a_doubtful_value_is_named(tags, words):
    log = Recorder()
    there_and_back(shortcut(**tags), progress=log, vehicle_weight_t=26)
    assert words in log.warnings[0]


def test_a_picked_field_must_exist_and_be_understood():
    with pytest.raises(InputError, match="no field 'dir'"):
        there_and_back(shortcut(), fields={"oneway": "dir"})
    with pytest.raises(InputError, match=r"row 2, column 'dir': '3'.*FORWARD_VALUES"):
        there_and_back(shortcut(dir=3), fields={"oneway": "dir"})


@pytest.mark.parametrize(
    ("tags", "options", "kmh"),
    [
        ({"highway": "residential", "maxspeed": None}, {}, 25),
        ({"highway": "motorway", "maxspeed": None}, {}, 80),
        ({"highway": "motorway", "maxspeed": "none"}, {}, 80),
        ({"highway": "primary", "maxspeed": "55 mph"}, {}, 88.51392),
        ({"maxspeed": 100, "maxspeed:hgv": 60}, {}, 60),
        ({"maxspeed": 120}, {"top_speed_kmh": 90}, 90),
        ({"SPEED_MPH": 25}, {}, 40.2336),
        ({"speed": None}, {"default_speed_kmh": 20}, 20),
    ],
)
def test_speeds(tags, options, kmh):
    assert minutes([road(WEST, EAST, **tags)], **options) == pytest.approx(60 / kmh)


def test_impossible_options_are_refused_together():
    with pytest.raises(InputError, match=r"(?s)VEHICLE_WEIGHT.*MAX_SNAP.*GAP_TOLERANCE"):
        RoadOptions(vehicle_weight_t=-1, max_snap_m=float("nan"), gap_tolerance_m=5000)
