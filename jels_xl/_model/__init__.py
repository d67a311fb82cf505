"""Lanes, tariffs, costs, the two methods and the analyses: numpy only, no cells, no files."""
