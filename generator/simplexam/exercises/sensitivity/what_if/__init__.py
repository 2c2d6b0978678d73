"""Changes in the words of a story, and the questions that a solver's report answers without a pivot."""
