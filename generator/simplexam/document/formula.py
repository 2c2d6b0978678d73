r"""The subset of TeX that `Math` may hold, and its parser.

- Letters, digits, `+ - = < > ( ) [ ] | , ; : . ' / ! ? *`, `_`, `^`, groups, and the decimal comma `{,}`.
  Plain brackets need not balance.
- `\frac \tfrac \dfrac`; `\left` and `\right` with the brackets of `FENCES`.
- The environments `pmatrix`, `aligned`, and `array` with the columns `l c r`, `|` and `\hline`.
- A matrix with one rule, exactly as `maths.augmented` writes it.
- The commands of `STYLES`, such as `\bar`, `\mathbb` and `\sqrt`, each with one argument.
- `\text{…}` and `\textit{…}`, holding any text with the escapes of `maths.words`.
- The spaces of `GAPS`, and the symbols, operators and Greek letters of `SYMBOLS`.

Anything else raises `FormulaError`, in every renderer alike.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import Literal, NamedTuple

from simplexam.document.maths import ESCAPES
from simplexam.document.text import NBSP
from simplexam.model.errors import InputError

# TeX's classes of atoms, which decide the spacing. A sign is a binary operator with nothing to its left.
Role = Literal["plain", "sign", "binary", "relation", "open", "close", "punctuation", "operator"]

CACHE_SIZE = 1 << 16
ALIGNED = "aligned"
TEXT = re.compile(r"\\(text|textit)\s*\{((?:\\text[a-z]+\{\}|\\.|[^{}\\])*)\}", re.DOTALL)


class FormulaError(InputError):
    """A formula outside the subset."""


class Symbol(NamedTuple):
    glyph: str
    role: Role = "plain"


class Words(NamedTuple):
    literal: str
    slanted: bool


class Gap(NamedTuple):
    ems: float


class Group(NamedTuple):
    body: Nodes


class Quotient(NamedTuple):
    command: str
    above: Nodes
    below: Nodes


class Scripts(NamedTuple):
    base: Node
    below: Nodes | None = None
    above: Nodes | None = None
    primes: int = 0


class Fenced(NamedTuple):
    left: str
    body: Nodes
    right: str


class Styled(NamedTuple):
    command: str
    body: Nodes


class Matrix(NamedTuple):
    """In round brackets, where `rule` counts the columns before a vertical line, if there is one.

    With `columns`, such as `lr|c` or `ALIGNED`, it has no brackets, and `lines` are the rows with a line above.
    """

    rows: tuple[tuple[Nodes, ...], ...]
    rule: int = 0
    columns: str = ""
    lines: tuple[int, ...] = ()


Node = Symbol | Words | Gap | Group | Quotient | Scripts | Fenced | Styled | Matrix
Nodes = tuple[Node, ...]

_BY_ROLE: dict[Role, str] = {
    "binary": r"""+ + - − * ∗ \ast ∗ \cdot ⋅ \times × \div ÷ \pm ± \cup ∪ \cap ∩ \setminus ∖ \mp ∓ \wedge ∧ \vee ∨
        \circ ∘ \star ⋆ \oplus ⊕ \otimes ⊗ \bullet ∙""",
    "relation": r"""= = < < > > : : \le ≤ \leq ≤ \ge ≥ \geq ≥ \ne ≠ \neq ≠ \approx ≈ \in ∈ \notin ∉ \subseteq ⊆
        \rightarrow → \to → \mapsto ↦ \leftarrow ← \leftrightarrow ↔ \Rightarrow ⇒ \Leftrightarrow ⇔
        \uparrow ↑ \downarrow ↓ \mid ∣ \subset ⊂ \supset ⊃ \supseteq ⊇ \subsetneq ⊊ \nsubseteq ⊈ \ni ∋ \equiv ≡ \sim ∼
        \cong ≅ \doteq ≐ \ll ≪ \gg ≫ \leqslant ⩽ \geqslant ⩾ \leqq ≦ \geqq ≧ \nleq ≰ \ngeq ≱ \prec ≺ \succ ≻ \preceq ⪯
        \succeq ⪰ \perp ⟂ \parallel ∥ \Leftarrow ⇐ \longrightarrow ⟶ \Longrightarrow ⟹ \Longleftarrow ⟸
        \Longleftrightarrow ⟺""",
    "open": r"( ( [ [ \{ { \langle ⟨ \lfloor ⌊ \lceil ⌈",
    "close": r") ) ] ] \} } \rangle ⟩ \rfloor ⌋ \rceil ⌉ ! ! ? ?",
    "punctuation": ", , ; ;",
    "operator": r"""\sum ∑ \prod ∏ \int ∫ \bigcup ⋃ \bigcap ⋂ \min min \max max \inf inf \sup sup \lim lim \arg arg
        \log log \ln ln \exp exp \sin sin \cos cos \tan tan \det det \dim dim \ker ker \deg deg \gcd gcd""",
    "plain": r"""| | . . / / \% % \infty ∞ \emptyset ∅ \dots … \ldots … \cdots ⋯ \vdots ⋮ \top ⊤ \prime ′
        \checkmark ✓ \square □ \alpha α \beta β \gamma γ \delta δ \epsilon ϵ \varepsilon ε \zeta ζ \eta η \theta θ
        \vartheta ϑ \iota ι \kappa κ \lambda λ \mu μ \nu ν \xi ξ \pi π \rho ρ \varrho ϱ \sigma σ \tau τ \upsilon υ
        \phi ϕ \varphi φ \chi χ \psi ψ \omega ω \Gamma Γ \Delta Δ \Theta Θ \Lambda Λ \Xi Ξ \Pi Π \Sigma Σ
        \Upsilon Υ \Phi Φ \Psi Ψ \Omega Ω \| ‖ \forall ∀ \exists ∃ \nexists ∄ \neg ¬ \nabla ∇ \partial ∂ \ell ℓ
        \ddots ⋱""",
}
SYMBOLS = {
    name: Symbol(glyph, role)
    for role, pairs in _BY_ROLE.items()
    for name, glyph in zip(pairs.split()[::2], pairs.split()[1::2], strict=True)
}
GAPS = {r"\,": 0.167, r"\:": 0.222, r"\;": 0.278, "\\ ": 0.333, "~": 0.333, r"\quad": 1.0, r"\qquad": 2.0}
STYLES = {r"\bar", r"\hat", r"\tilde", r"\vec", r"\overline", r"\underline", r"\boxed", r"\sqrt", r"\operatorname"}
STYLES |= {r"\mathbb", r"\mathbf", r"\mathrm", r"\mathit", r"\mathcal", r"\mathsf", r"\boldsymbol"}
FENCES = {*"()[]|.", r"\{", r"\}", r"\|", r"\langle", r"\rangle", r"\lfloor", r"\rfloor", r"\lceil", r"\rceil"}
_BEGIN_ARRAY = re.compile(r"\\begin\{array\}\{(\|?(?:[lcr]\|?)+)\}")
_END_MATRIX, _END_ARRAY = r"\end{pmatrix}", r"\end{array}"
_BEGIN_AUGMENTED = re.compile(r"\\left\(\\begin\{array\}\{(c+)\|c+\}")
TOKEN = re.compile(
    rf"{TEXT.pattern}|{_BEGIN_AUGMENTED.pattern}|{_BEGIN_ARRAY.pattern}"
    r"|\\(?:begin|end)\{[\w*]*\}|\\[a-zA-Z]+|\\.|\S",
    re.DOTALL,
)
_ESCAPE = re.compile(r"\\text[a-z]+\{\}|\\[a-zA-Z]+|\\.|~", re.DOTALL)
_UNESCAPED = {escape: character for character, escape in ESCAPES.items()} | {"~": NBSP, r"\,": NBSP, "\\ ": " "}


@lru_cache(CACHE_SIZE)
def parse(tex: str) -> Nodes:
    try:
        return nodes_of(tex)
    except FormulaError as error:
        raise error.but(cause=f"the formula {tex[:80]!r} has {error.cause}", value=tex) from None


def is_formula(tex: str) -> bool:
    """Whether a piece of a formula is one by itself, and not empty."""
    try:
        return parse(tex) not in ((), (Group(()),))
    except FormulaError:
        return False


def nodes_of(tex: str) -> Nodes:
    """As `parse`, but an error names only the fault."""
    return _Parser(tex).until("")[0]


def unescape(escaped: str) -> str:
    r"""The literal text inside `\text{…}`."""

    def character(escape: re.Match[str]) -> str:
        if escape[0] not in _UNESCAPED:
            raise FormulaError(f"the unknown command {escape[0]} inside text")
        return _UNESCAPED[escape[0]]

    return _ESCAPE.sub(character, escaped)


def role(node: Node) -> Role:
    if isinstance(node, Scripts):
        return role(node.base)
    return node.role if isinstance(node, Symbol) else "plain"


def descend(nodes: Nodes) -> Iterator[Node]:
    """Every node, nested ones included."""
    for node in nodes:
        yield node
        match node:
            case Group(body) | Fenced(_, body, _) | Styled(_, body):
                yield from descend(body)
            case Quotient(_, above, below):
                yield from descend(above + below)
            case Scripts(base, below, above, _):
                yield from descend((base, *(below or ()), *(above or ())))
            case Matrix(rows, _):
                yield from descend(tuple(node for row in rows for entry in row for node in entry))


@lru_cache(CACHE_SIZE)
def is_tall(tex: str) -> bool:
    """Whether a formula in a line of text is taller than a plain fraction."""
    return any(
        isinstance(node, Matrix)
        or (isinstance(node, Styled) and node.command == "boxed")
        or (isinstance(node, Quotient) and (node.command == "dfrac" or not _is_flat(node.above + node.below)))
        for node in descend(parse(tex))
    )


def has_fraction(nodes: Nodes) -> bool:
    return any(isinstance(node, Quotient) for node in descend(nodes))


def _is_flat(nodes: Nodes) -> bool:
    return all(isinstance(node, Symbol) for node in nodes)


class _Parser:
    def __init__(self, tex: str) -> None:
        self._tokens = (match[0] for match in TOKEN.finditer(tex))

    def until(self, *stops: str, first: Sequence[Node] = ()) -> tuple[Nodes, str]:
        """The nodes up to one of `stops`, and that stop. The end of the formula is ""."""
        nodes = list(first)
        while (token := next(self._tokens, "")) not in stops:
            if token in ("_", "^", "'"):
                nodes.append(self._scripted(nodes.pop() if nodes else Group(()), token))
            else:
                nodes.append(self._node(token))
        return _with_signs(nodes), token

    def _scripted(self, base: Node, token: str) -> Scripts:
        scripts = base if isinstance(base, Scripts) else Scripts(base)
        if (scripts.below if token == "_" else scripts.above) is not None:
            raise FormulaError("a double subscript or superscript")
        if token == "'":
            return scripts._replace(primes=scripts.primes + 1)
        argument = self._argument()
        if token == "_":
            return scripts._replace(below=argument)
        if argument == (SYMBOLS[r"\prime"],):
            return scripts._replace(primes=scripts.primes + 1)
        return scripts._replace(above=argument)

    def _argument(self) -> Nodes:
        node = self._node(next(self._tokens, ""))
        return node.body if isinstance(node, Group) else _with_signs([node])

    def _node(self, token: str) -> Node:
        if token in SYMBOLS:
            return SYMBOLS[token]
        if token.isascii() and token.isalnum():
            return Symbol(token)
        if token in GAPS:
            return Gap(GAPS[token])
        if token == "{":
            return Group(self.until("}")[0])
        if token in (r"\frac", r"\tfrac", r"\dfrac"):
            return Quotient(token[1:], self._argument(), self._argument())
        if token in STYLES:
            return Styled(token[1:], self._argument())
        if token == r"\left":
            return Fenced(self._fence(), self.until(r"\right")[0], self._fence())
        if token == r"\begin{pmatrix}":
            return self._matrix(_END_MATRIX)
        if augmented := _BEGIN_AUGMENTED.fullmatch(token):
            matrix = self._matrix(_END_ARRAY)._replace(rule=len(augmented[1]))
            if self.until(r"\right")[0] or self._fence() != ")":
                raise FormulaError("a matrix without its closing bracket")
            return matrix
        if array := _BEGIN_ARRAY.fullmatch(token):
            return self._matrix(_END_ARRAY, array[1])
        if token == r"\begin{aligned}":
            return self._matrix(r"\end{aligned}", ALIGNED)
        if words := TEXT.fullmatch(token):
            return Words(unescape(words[2]), words[1] == "textit")
        if not token:
            raise FormulaError("an unfinished group or command")
        known = token in (r"\right", r"\\", r"\hline") or token.startswith(r"\end{") or token[0] != "\\"
        raise FormulaError(f"an unexpected {token}" if known else f"the unknown command {token}")

    def _fence(self) -> str:
        token = next(self._tokens, "")
        if token not in FENCES:
            raise FormulaError(rf"no bracket after \left or \right, but {token!r}")
        return "" if token == "." else SYMBOLS[token].glyph

    def _matrix(self, end: str, columns: str = "") -> Matrix:
        rows: list[list[Nodes]] = [[]]
        lines: list[int] = []
        stop = ""
        while stop != end:
            # In every second cell of `aligned`, TeX puts an empty operand first.
            first = [Group(())] if columns == ALIGNED and len(rows[-1]) % 2 else []
            entry, stop = self.until("&", r"\\", r"\hline", end, first=first)
            if stop != r"\hline":
                rows[-1].append(entry)
            elif entry or rows[-1] or columns in ("", ALIGNED):
                raise FormulaError(r"an \hline that is not between the rows of an array")
            else:
                lines.append(len(rows) - 1)
            if columns not in ("", ALIGNED) and len(rows[-1]) > len(columns.replace("|", "")):
                raise FormulaError(f"a row with more cells than the columns {{{columns}}}")
            if stop == r"\\":
                rows[-1:] = [rows[-1], []] if rows[-1] != [()] else [[]]
        return Matrix(tuple(tuple(row) for row in rows if row != [()]), 0, columns, tuple(dict.fromkeys(lines)))


def _with_signs(nodes: list[Node]) -> Nodes:
    """TeX's rule: a binary operator without an operand on each side is a sign."""
    atoms = [i for i, node in enumerate(nodes) if not isinstance(node, Gap)]
    before: Role = "open"
    for i, following in zip_longest(atoms, atoms[1:]):
        node = nodes[i]
        after = "close" if following is None else role(nodes[following])
        operands = before in ("plain", "sign", "close") and after not in ("relation", "close", "punctuation")
        if isinstance(node, Symbol) and node.role == "binary" and not operands:
            nodes[i] = Symbol(node.glyph, "sign")
        before = role(nodes[i])
    return tuple(nodes)
