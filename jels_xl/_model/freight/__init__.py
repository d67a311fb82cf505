"""Tariffs, the curves that they become, and the charge for a shipment."""
