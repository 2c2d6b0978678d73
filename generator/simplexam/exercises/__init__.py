"""One module per kind of exercise: it draws the data, states the task and tells the solution."""
