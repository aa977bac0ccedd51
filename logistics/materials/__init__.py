"""Choosing materials and suppliers by cost and carbon (Akanmu, Asfari and Olatunji 2015)."""
