from sitesupply.tests.folders import EXAMPLE


def parameters(folder):
    return {
        "ROADS": EXAMPLE / "roads.geojson",
        "ORIGINS": EXAMPLE / "sites.csv",
        "ORIGIN_ID": "site",
        "DESTINATIONS": EXAMPLE / "sites.csv",
        "DESTINATION_ID": "site",
        "VEHICLE_WEIGHT": 26,
    }
