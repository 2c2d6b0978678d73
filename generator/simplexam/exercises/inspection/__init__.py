"""Without the simplex method: a point, a ray or a sum of rows that settles a problem and its dual."""
