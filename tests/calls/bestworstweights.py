from sitesupply.tests.folders import CASES


def parameters(folder):
    return {"COMPARISONS": CASES / "bwm" / "comparisons.csv"}
