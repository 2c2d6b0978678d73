"""Write the dual, and use it: read its optimum off a tableau, or solve the primal through it."""
