"""A table of demand by period becomes a forecast for some lanes."""
