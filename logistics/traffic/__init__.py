"""Truck trips over time and on the roads, and their carbon."""
