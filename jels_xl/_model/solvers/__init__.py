"""What a policy costs, and the search for the cheapest."""
