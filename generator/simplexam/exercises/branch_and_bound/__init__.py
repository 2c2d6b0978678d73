"""Branch and bound on an integer programme."""
