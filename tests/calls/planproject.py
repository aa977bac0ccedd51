from sitesupply.tests.folders import EXAMPLE
from sitesupply.tests.running import write_csv


def parameters(folder):
    need = {
        "site": "Market Hall",
        "activity": "Facade",
        "material": "Brick",
        "quantity": 9000,
        "unit": "pcs",
        "start": "2027-03-01",
        "finish": "2027-03-31",
        "storage": 1500,
        "lon": 2.990403,
        "lat": 54.601246,
    }
    return {
        "DEMAND": write_csv(folder / "demand.csv", [need]),
        "SUPPLIERS": EXAMPLE / "quotes.csv",
        "ROADS": EXAMPLE / "roads.geojson",
        "CELL_SIZE": 400,
    }
