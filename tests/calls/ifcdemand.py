from sitesupply.tests.folders import EXAMPLE


def parameters(folder):
    return {"IFC": EXAMPLE / "models" / "market_hall.ifc"}
