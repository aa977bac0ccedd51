from sitesupply.tests.calls import costsurface


def parameters(folder):
    return costsurface.parameters(folder) | {"COUNT": 1, "CELL_SIZE": 200}
