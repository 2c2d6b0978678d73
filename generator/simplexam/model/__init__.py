"""Problems, exact numbers and the standard form."""
