"""What one cell says: a number, a unit, a weight break or a header."""
