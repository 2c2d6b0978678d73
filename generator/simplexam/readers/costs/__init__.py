"""A table of costs: its `cells`, the `words` in it, its `layout`, and the problem that the `table` poses."""
