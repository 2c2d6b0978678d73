"""The addresses of the app. They serve its own pages, and are no interface for other programs."""
