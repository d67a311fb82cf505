"""Cells and files become lanes and tariffs."""
