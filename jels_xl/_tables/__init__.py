"""A grid of cells becomes lanes or tariffs: headers, units, numbers as typed, errors with addresses."""
