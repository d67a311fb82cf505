"""Lanes that share deliveries, and the calendar on which they cost least."""
