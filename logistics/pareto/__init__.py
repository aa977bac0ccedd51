"""Trade-offs between objectives: fronts, their quality, and the weights that pick a point.

Points are arrays with a row for each point and a column for each objective. Less is better.
"""
