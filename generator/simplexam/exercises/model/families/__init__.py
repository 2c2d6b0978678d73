"""The stories, each with the conditions that no other has."""
