import json

from shapely.geometry import mapping

from sitesupply.tests.logistics.consolidation.town import STREETS, TOWN_ORDERS


def write_geojson(path, records):
    features = [
        {
            "type": "Feature",
            "properties": {name: value for name, value in record.items() if name != "geometry"},
            "geometry": mapping(record["geometry"]),
        }
        for record in records
    ]
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32632"}}
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))
    return path


def parameters(folder):
    return {
        "ORDERS": write_geojson(folder / "orders.geojson", TOWN_ORDERS),
        "ROADS": write_geojson(folder / "roads.geojson", STREETS),
        "SETUP_COST": 150,
    }
