"""A robust plan for one supply center and several sites: shelf life, substitutes and transfers."""
