"""What a page says, independent of the engine that prints it."""
