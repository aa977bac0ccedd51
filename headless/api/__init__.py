"""The functions of the Python API, by topic: declare, read, call, return."""
