from sitesupply.tests.folders import EXAMPLE


def parameters(folder):
    return {
        name.upper(): EXAMPLE / "delays" / f"{name}.csv"
        for name in ("activities", "delays", "demand")
    }
