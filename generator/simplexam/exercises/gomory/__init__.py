"""Gomory's cuts on an integer programme."""
