"""Builds problems that behave as ordered. `build` is the way in, and `promises` says what counts as nice.

Hardly any problem drawn whole is nice, so each search draws some of the numbers and fits the others to them.

- `by_path` adds a column whenever the pivot path needs one. It is the quickest, but knows only variables x ≥ 0.
- `by_matrix` draws the matrix and then looks for b and c. It is slower, and takes any bounds and any start.
- `by_breeding` changes whole problems until they have no fault. It takes turns with either, once they are slow.
- `by_solution` draws the answer and derives b and c. It is for tasks that show one tableau or point, and no path.
- `cycling` knows the one family of matrices on which the method cycles with small numbers.

Where two searches could meet an order, which one does is fixed: a seed must keep its problems.
"""
