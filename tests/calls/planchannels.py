from sitesupply.tests.folders import CASES


def parameters(folder):
    names = ("needs", "channels", "offers", "storages")
    return {name.upper(): CASES / "jaskowski" / f"{name}.csv" for name in names} | {
        "INTEREST": 0.25
    }
