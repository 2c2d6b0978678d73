"""The kind `model`: a story whose programme is to be written, and not solved."""
