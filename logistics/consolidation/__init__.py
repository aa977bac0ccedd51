"""Consolidation centers: what one costs in each place, and where to open several."""
