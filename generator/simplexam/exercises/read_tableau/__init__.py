"""A tableau from the middle of a solution: read it, classify it and finish; or only find its legal pivots."""
