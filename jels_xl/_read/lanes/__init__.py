"""A grid becomes lanes."""
