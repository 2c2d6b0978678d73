"""The stories, a file for each family, with the conditions that only that family has."""
