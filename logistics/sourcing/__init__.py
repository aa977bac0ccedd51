"""Who supplies each demand, in how many deliveries, and how sure that choice is."""
