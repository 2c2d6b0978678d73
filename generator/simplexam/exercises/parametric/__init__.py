"""Parametric programming: a parameter in the costs or in the right-hand sides."""
