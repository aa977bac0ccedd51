from sitesupply.tests.folders import CASES


def parameters(folder):
    tables = ("demand", "suppliers", "distances")
    return {name.upper(): CASES / "deng" / f"{name}.csv" for name in tables} | {"DRAWS": 200}
