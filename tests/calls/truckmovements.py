from sitesupply.tests.running import write_csv


def parameters(folder):
    order = {
        "order_id": "A-1",
        "site": "A",
        "activity": "Walls",
        "material": "Brick",
        "quantity": 30,
        "unit": "t",
        "start": "2027-03-01",
        "finish": "2027-03-31",
        "supplier": "Kiln",
        "distance_km": 12,
    }
    deliveries = [{"order_id": "A-1", "date": f"2027-03-1{day}", "quantity": 15} for day in (0, 7)]
    return {
        "ORDERS": write_csv(folder / "orders.csv", [order]),
        "DELIVERIES": write_csv(folder / "deliveries.csv", deliveries),
    }
