from sitesupply.tests.logistics.transfers.cases import worked_case
from sitesupply.tests.running import write_csv


def parameters(folder):
    case = worked_case()
    case["sites"] = [
        {"site": name, "lon": lon, "lat": 54.6}
        for name, lon in (("Center", 3.0), ("A", 3.01), ("B", 3.02))
    ]
    return {name.upper(): write_csv(folder / f"{name}.csv", rows) for name, rows in case.items()}
