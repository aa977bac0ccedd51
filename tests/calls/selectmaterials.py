from sitesupply.tests.folders import EXAMPLE


def parameters(folder):
    tables = ("components", "alternatives", "suppliers")
    files = {name.upper(): EXAMPLE / "materials" / f"{name}.csv" for name in tables}
    return files | {"MAX_DESIGNS": 10}
