"""From a last tableau or a solver's report: shadow prices, ranges of b and c, and changes of the problem."""
