"""Facility location on plain arrays of costs. It knows nothing of roads."""
