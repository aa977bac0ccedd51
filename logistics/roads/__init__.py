"""Road networks, and distances and routes on them."""
