"""From IFC models to quantities, a position and a dated demand."""
