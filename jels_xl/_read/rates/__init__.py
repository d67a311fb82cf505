"""A grid becomes tariffs."""
