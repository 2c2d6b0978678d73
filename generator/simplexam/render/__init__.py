"""Documents as LaTeX, Typst, HTML or terminal text, and their compilation to PDF."""
