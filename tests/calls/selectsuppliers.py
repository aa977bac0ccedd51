from sitesupply.tests.folders import EXAMPLE
from sitesupply.tests.running import write_csv


def parameters(folder):
    site = {"site": "Yard", "lon": 3.034626, "lat": 54.626745}
    work = site | {"activity": "Walls", "start": "2027-03-01", "finish": "2027-03-26"}
    demand = [
        work | {"material": "Brick", "quantity": 30000, "unit": "pcs", "storage": 8000},
        work | {"material": "Reinforcing steel", "quantity": 30, "unit": "t"},
    ]
    return {
        "DEMAND": write_csv(folder / "demand.csv", demand),
        "SUPPLIERS": EXAMPLE / "quotes.csv",
        "ROADS": EXAMPLE / "roads.geojson",
    }
