"""A problem as people type it, or paste it from LaTeX, Markdown or Word. Begin at `read`.

`pasted` runs the passes that rewrite such a text as a plain one. Then `latex` strips the markup, `lexer`, `phrases` and
`brackets` make tokens, `statements` and `labels` cut them into rows, and `parser` reads those. If it cannot, `unread`
looks for something to refuse by name, and `prose` for sentences to drop, which `left_out` quotes. `slips` and `twins`
refuse what fits the grammar but hardly means what it says.
"""
