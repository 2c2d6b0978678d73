"""A teacher's own problem, from text, LP, MPS or JSON."""
