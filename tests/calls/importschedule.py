from sitesupply.tests.folders import EXAMPLE


def parameters(folder):
    return {"FILE": EXAMPLE / "delays" / "activities.csv"}
