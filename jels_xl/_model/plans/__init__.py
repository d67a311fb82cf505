"""Deliveries and production by period, on a forecast."""
