"""The kind `game`: tasks on a zero-sum matrix game. Each value of the option `task` has a module in `tasks/`."""
