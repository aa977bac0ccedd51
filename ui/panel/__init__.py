"""The dock. It runs algorithms by id and shows their results; it computes nothing."""
