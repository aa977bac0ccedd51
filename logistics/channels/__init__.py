"""How much comes by which supply channel in each period."""
