"""The transportation problem: a starting plan, and the u–v method."""
