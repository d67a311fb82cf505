"""What is said about solved lanes: results, limits, sensitivity, alternatives and negotiation."""
