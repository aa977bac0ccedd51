"""A whole project in one run, and the folder that holds its plan."""
