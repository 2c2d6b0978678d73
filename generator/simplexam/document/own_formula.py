"""A formula that a teacher wrote, brought into the subset of `document.formula`.

It is parsed and written out afresh, so no engine sees the teacher's own characters, and all read it the same way.
"""

import re
from itertools import accumulate
from unicodedata import normalize

from simplexam.document import formula as f
from simplexam.document.maths import words
from simplexam.document.text import Math

# TeX fails on a wider line, and on deeper groups.
LONGEST, DEEPEST, MOST_COLUMNS = 1500, 12, 30

_PAIRS = r"""
    \lt < \gt > \lbrace \{ \rbrace \} \lbrack [ \rbrack ] \vert | \lvert | \rvert | \Vert \|
    \lVert \| \rVert \|
    \implies \Longrightarrow \impliedby \Longleftarrow \iff \Longleftrightarrow \gets \leftarrow \land \wedge \lor \vee
    \lnot \neg \varnothing \emptyset \colon : \coloneqq := \backslash \setminus \intercal \top \bot \perp \cfrac \dfrac
    \dotsc \ldots \dotsb \cdots \widehat \hat \widetilde \tilde \bm \boldsymbol \mathscr \mathcal \> \: \enspace \;\;
    \not= \ne \not\in \notin \not\le \nleq \not\leq \nleq \not\ge \ngeq \not\geq \ngeq \not\subseteq \nsubseteq
    \bmod \;\operatorname{mod} \operatorname* \operatorname \middle| \mid \middle\mid \mid
    \$ \text{\$} \& \text{\&} \# \text{\#} \_ \text{\_} € \text{€}
    · \cdot – - ’ ' ᵀ ^\top ℝ \mathbb{R} ℕ \mathbb{N} ℤ \mathbb{Z} ℚ \mathbb{Q} ℂ \mathbb{C}
    \R \mathbb{R} \N \mathbb{N} \Z \mathbb{Z} \Q \mathbb{Q} \RR \mathbb{R} \NN \mathbb{N} \ZZ \mathbb{Z} \QQ \mathbb{Q}
    \Bbb \mathbb \eps \varepsilon <= \le >= \ge \left< \left\langle \right> \right\rangle µ \mu ∆ \Delta ° ^\circ"""
_OPERATORS = ("argmax", "argmin", "rank", "conv", "cone", "aff", "diag", "sgn")
_NAMES = {symbol.glyph: name for name, symbol in reversed(f.SYMBOLS.items())} | {"…": r"\ldots"}
_SYNONYMS = {glyph: name for glyph, name in _NAMES.items() if not glyph.isascii()}
_SYNONYMS |= dict(zip(_PAIRS.split()[::2], _PAIRS.split()[1::2], strict=True))
_SYNONYMS |= {f"\\{name}": rf"\operatorname{{{name}}}" for name in _OPERATORS}
_GAPS = {ems: name for name, ems in f.GAPS.items()}
# Each environment, as what it begins and ends with in the subset. COLUMNS are as many as its rows need.
_ARRAY = r"\begin{array}{COLUMNS}", r"\end{array}"
_ENVIRONMENTS = {
    **dict.fromkeys(("align", "alignat", "alignedat", "split"), (r"\begin{aligned}", r"\end{aligned}")),
    **dict.fromkeys(("matrix", "smallmatrix", "gather", "gathered"), _ARRAY),
    **{name: (rf"\begin{{{name}}}", rf"\end{{{name}}}") for name in ("pmatrix", "aligned")},
    **dict.fromkeys(("equation", "displaymath"), ("", "")),
    "eqnarray": (r"\begin{array}{rcl}", _ARRAY[1]),
    "cases": (r"\left\{\begin{array}{ll}", r"\end{array}\right."),
    "bmatrix": (rf"\left[{_ARRAY[0]}", rf"{_ARRAY[1]}\right]"),
    "Bmatrix": (rf"\left\{{{_ARRAY[0]}", rf"{_ARRAY[1]}\right\}}"),
    "vmatrix": (rf"\left|{_ARRAY[0]}", rf"{_ARRAY[1]}\right|"),
    "Vmatrix": (rf"\left\|{_ARRAY[0]}", rf"{_ARRAY[1]}\right\|"),
}
_ARGUMENT = r"\{((?:\\.|[^{}\\]|\{[^{}]*\})*+)\}"
_BELOW, _ABOVE = "₀-₉₊₋ᵢⱼₖₘₙ", "⁰¹²³⁴-⁹⁺⁻ⁿᵐ"
_PIECE = re.compile(
    rf"\\(?P<font>text(?:rm|normal|it|bf|sf|tt)?|mbox|emph)\s*{_ARGUMENT}"
    r"|\\begin\{array\}\s*(?:\[[tcb]\])?\{(?P<columns>(?:[^{}]|\{[^{}]*\})*)\}"
    r"|\\(?P<end>begin|end)\{(?P<environment>\w+)\*?\}"
    # An option of alignment, and the count of columns.
    r"(?:(?:(?<=matrix\*\})|(?<=ed\})|(?<=edat\}))\[[lcrtb]\])?(?:(?:(?<=at\})|(?<=at\*\}))\{\d+\})?"
    rf"|\\(?P<pair>[dt]?binom|underset(?=\s*{_ARGUMENT}\s*\{{\\(?:max|min|sup|inf|lim|arg|operatorname)))"
    rf"(?P<both>(?:\s*(?:{_ARGUMENT}|\w)){{2}})"
    r"|\{\s*\\(?P<switch>rm|bf|it|sf|cal)(?![a-zA-Z])(?P<switched>[^{}]*)\}"
    # These change only sizes and distances, which the engines choose well enough themselves.
    r"|(?P<idle>\\(?:[bB]igg?[lrm]?|(?:no)?limits|(?:display|text)style|nonumber|notag|mathop)(?![a-zA-Z])|\\!"
    rf"|\\(?:label|[hv]?phantom){_ARGUMENT})|(?P<gap>\\hspace\*?{_ARGUMENT})"
    rf"|(?P<row>\\\\)(?:\[[-\d. ]+[a-z]{{2}}\])?|(?P<below>[{_BELOW}]+)|(?P<above>[{_ABOVE}]+)|(?P<root>\\sqrt\s*\[)"
    r"|[<>]=|\\left<|\\right>"
    r"|\\(?:not|middle)\s*(?:\\[a-zA-Z]+|[=|])|\\operatorname\*|\\[a-zA-Z]+|\\.|[^\x00-\x7f]",
    re.DOTALL,
)
# The italic letters of a formula that was copied from a PDF or from Word.
_ITALIC = re.compile("[\U0001d434-\U0001d467\u210e\U0001d6e2-\U0001d714]")


def own_formula(typed: str, *, displayed: bool = False) -> Math:
    r"""Raises FormulaError, which names the fault. Rows parted by `\\` need no environment if `displayed`."""
    try:
        if len(typed) > LONGEST:
            raise f.FormulaError(f"more than {LONGEST:,} characters")
        tex = _ITALIC.sub(lambda letter: normalize("NFKC", letter[0]), " ".join(typed.split()))
        tex = _PIECE.sub(_rewritten, tex)
        if displayed and r"\\" in tex and r"\begin" not in tex:
            tex = rf"\begin{{aligned}}{tex}\end{{aligned}}" if "&" in tex else tex.join(_ARRAY)
        return Math(_shallow(_written(f.nodes_of(tex.replace("{COLUMNS}", f"{{{'c' * MOST_COLUMNS}}}")))))
    except (f.FormulaError, RecursionError) as error:
        cause = error.cause if isinstance(error, f.FormulaError) else "too many commands inside one another"
        shown = " ".join(typed.split())
        raise f.FormulaError(f"the formula ${shown[:60]}{'…' * (len(shown) > 60)}$ has {cause}", value=typed) from None


def _rewritten(piece: re.Match[str]) -> str:
    if piece["font"] == "textbf" and re.fullmatch("[a-zA-Z0-9]+", piece[2]):
        return rf"{{\mathbf{{{piece[2]}}}}}"
    if piece["font"]:
        return _words(piece["font"], piece[2])
    if piece["columns"] is not None:
        columns = re.sub(r"\*\{(\d\d?)\}\{([lcr|]+)\}", lambda many: many[2] * int(many[1]), piece["columns"])
        columns = re.sub(r"@\{[^{}]*\}|\s|\|(?=\|)", lambda part: _in_columns(part[0]), columns)
        if not re.fullmatch(rf"\|?(?:[lcr]\|?){{1,{MOST_COLUMNS}}}", columns):
            raise f.FormulaError(f"the columns {{{columns[:40]}}}; expected up to {MOST_COLUMNS} of l, c, r, with |")
        return rf" \begin{{array}}{{{columns}}}"
    if piece["environment"] in _ENVIRONMENTS:
        return " " + _ENVIRONMENTS[piece["environment"]][piece["end"] == "end"]
    if piece["pair"]:
        first, second = (
            _PIECE.sub(_rewritten, "".join(one)) for one in re.findall(rf"{_ARGUMENT}|(\w)", piece["both"])
        )
        if piece["pair"] == "underset":
            return f"{second}_{{{first}}}"
        return rf"\begin{{pmatrix}}{first} \\ {second}\end{{pmatrix}}"
    if piece["switch"]:
        return rf"{{\math{piece['switch']}{{{_PIECE.sub(_rewritten, piece['switched'])}}}}}"
    if piece["gap"]:
        return r"\quad "
    if small := piece["below"] or piece["above"]:
        return f"{'_' if piece['below'] else '^'}{{{normalize('NFKC', small).replace('−', '-')}}}"
    if piece["root"]:
        raise f.FormulaError(r"\sqrt with an index; write a power, such as x^{1/3}")
    if piece["idle"] or piece[0].isspace():
        return " "
    if synonym := _SYNONYMS.get(piece[0].replace(" ", "")):
        return synonym + " "
    if piece[0].isalpha():
        raise f.FormulaError(rf"the letter {piece[0]}; put words into \text{{…}}")
    return piece["row"] or piece[0]


def _in_columns(part: str) -> str:
    """A distance between columns is left out. Anything that @ would print must not be."""
    is_blank = re.fullmatch(r"@\{(?:[\s~]|\\[,:;! ]|\\q?quad)*\}|\s|\|", part)
    return "" if is_blank else part


def _words(font: str, escaped: str) -> str:
    r"""`\text{for all $x$}` holds a formula of its own."""
    pieces = re.split(r"(?<!\\)\$", escaped)
    if len(pieces) % 2 == 0:
        raise f.FormulaError(rf"an unclosed $ inside \{font}")
    spelt = (
        _PIECE.sub(_rewritten, one) if k % 2 else words(_literal(one), slanted=font in ("textit", "emph"))
        for k, one in enumerate(pieces)
        if one
    )
    return "{" + "".join(spelt) + "}"


def _literal(escaped: str) -> str:
    """Braces only group. They go after the commands are read, lest a name run into its argument."""
    return "".join(f.unescape(piece) for piece in re.split(r"(?<!\\)[{}]", escaped))


def _shallow(tex: str) -> str:
    steps = (
        (token in ("{", r"\left", r"\begin")) - (token in ("}", r"\right", r"\end"))
        for token in re.findall(r"\\[a-z]+|\\.|.", tex)
    )
    if max(accumulate(steps), default=0) > DEEPEST:
        raise f.FormulaError(f"more than {DEEPEST} groups inside one another")
    return tex


def _written(nodes: f.Nodes) -> str:
    # No space may part the digits of a number, or stand where a line must not break.
    pieces = list(map(_node, nodes))
    return "".join(
        piece + " " * ((piece[0] == "\\" and piece[-1].isalpha()) or _is_spaced(node, following))
        for piece, node, following in zip(pieces, nodes, [*nodes[1:], None], strict=False)
    ).strip()


def _is_spaced(node: f.Node, following: f.Node | None) -> bool:
    return any(one is not None and f.role(one) in ("binary", "relation") for one in (node, following))


def _node(node: f.Node) -> str:
    match node:
        case f.Symbol(glyph, _):
            return _NAMES.get(glyph, glyph)
        case f.Words(literal, slanted):
            return words(literal, slanted=slanted)
        case f.Gap(ems):
            return _GAPS[ems]
        case f.Group(body):
            return f"{{{_written(body)}}}"
        case f.Quotient(command, above, below):
            return rf"\{command}{{{_written(above)}}}{{{_written(below)}}}"
        case f.Scripts(base, below, above, primes):
            lower = "" if below is None else f"_{{{_written(below)}}}"
            return _node(base) + lower + "'" * primes + ("" if above is None else f"^{{{_written(above)}}}")
        case f.Fenced(left, body, right):
            return rf"\left{_NAMES.get(left, '.')} {_written(body)} \right{_NAMES.get(right, '.')}"
        case f.Styled(command, body):
            inside = _written(body)
            # LaTeX's fonts have other signs in the remaining places.
            if command in ("mathbb", "mathcal") and not re.fullmatch("[A-Z]+", inside):
                raise f.FormulaError(rf"\{command} of something other than capital letters")
            return rf"\{command}{{{inside}}}"
        case f.Matrix():
            return _matrix(node)


def _matrix(matrix: f.Matrix) -> str:
    width = max(map(len, matrix.rows), default=0)
    if not 1 <= width <= MOST_COLUMNS:
        raise f.FormulaError(f"a matrix of {width} columns; expected 1 to {MOST_COLUMNS}")
    if matrix.rule:
        plain = matrix._replace(rule=0, columns="c" * matrix.rule + "|" + "c" * max(width - matrix.rule, 1))
        return _node(f.Fenced("(", (plain,), ")"))
    lines = [r"\hline " * (i in matrix.lines) for i in range(len(matrix.rows) + 1)]
    # After \\ or \begin{aligned}, TeX would take a bracket or a star for an option.
    rows = [re.sub(r"^(?=[\[*])", "{}", " & ".join(map(_written, row))) for row in matrix.rows]
    body = r" \\ ".join(map(str.__add__, lines, rows)) + (rf" \\ {lines[-1]}" if lines[-1] else " ")
    if matrix.columns in ("", f.ALIGNED):
        name = matrix.columns or "pmatrix"
        return rf"\begin{{{name}}} {body}\end{{{name}}}"
    columns = matrix.columns[:width] if matrix.columns == "c" * MOST_COLUMNS else matrix.columns
    return rf"\begin{{array}}{{{columns}}} {body}\end{{array}}"
