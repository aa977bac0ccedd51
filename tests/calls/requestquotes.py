from sitesupply.tests.folders import CASES
from sitesupply.tests.running import write_csv


def parameters(folder):
    return {
        "DEMAND": CASES / "deng" / "demand.csv",
        "SUPPLIERS": write_csv(folder / "suppliers.csv", [{"supplier": "SS1"}]),
    }
