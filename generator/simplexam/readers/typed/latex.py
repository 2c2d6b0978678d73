"""LaTeX as typed text. Every character keeps its offset, so an error still points into the teacher's file."""

import re
import unicodedata

from simplexam.readers.tokens import Source, Token
from simplexam.readers.typed.labels import refuse
from simplexam.readers.typed.rewriting import QUOTED

# Marks for the lexer. Decoding refuses these characters, so none can come from the file.
BREAK, GAP, FRACTION = "\x01", "\x02", "\x03"

_ARGUMENT = r"[ \t]*+\{(?:[^{}\n]|\{(?:[^{}\n]|\{[^{}\n]{0,80}+\}){0,80}+\}){0,200}+\}"
_LENGTH = r"[-+0-9., ]{0,12}+(?:pt|mm|cm|e[mx]|in|bp|pc|mu|sp|dd|cc|\\[A-Za-z]{1,30}+)[ ]*+"
_TERM = r"[xy]_?\{?[0-9₀-₉]*+\}?[ ]*+(?:[-+<>=≤≥]|$)"
# Compiled only for a text that has any markup.
_MARKUP = rf"""(?mx)
    (?P<quoted>{QUOTED}) | (?P<literal>\\[%\#&$|])
  | (?P<percent>(?<=[0-9])%|(?<=[0-9])//(?=[0-9]))
  | (?P<share>(?<=[0-9][ ])%(?=[ ]?(?:[*·⋅×]|\\cdot|(?:(?:of|ze?)[ ])?(?:\([^()\n+]{{1,40}}\+|{_TERM}))))
  | (?P<comment>(?:[%\#]|//).*|^[ \t]*+(?:[-=_–—─]{{3,}}+|```[a-z]*+)[ \t]*+$|/\*(?s:.*?)\*/) | (?P<unclosed>/\*)
  | (?P<newline>\\\\\*?(?:[ ]?\[{_LENGTH}(?:(?:plus|minus){_LENGTH}){{0,2}}\])?|\\(?:cr|newline|par|item)(?![A-Za-z])
      | \\[\[\]] | \$\$ | \\(?:begin|end)\{{(?:equation|align|gather|displaymath|eqnarray)\*?\}})
  | (?P<bar>\\(?:begin|end)\{{[vV]matrix\}}) | (?P<tag>\\tag\*?{_ARGUMENT})
  | (?P<layout>
        \\begin\{{(?:array|tabular|alignat\*?|alignedat)\}}(?:\[[tbc]\])?{_ARGUMENT}
      | \\(?:begin|end|label|cline|[hv]?phantom|[hv]space\*?){_ARGUMENT}
      | \\(?:kern|[hvm]skip|mkern)(?![A-Za-z]){_LENGTH}
      | \\(?:left|right)\. | \\left(?:\\\{{|\\lbrace)(?=[\s\\]*+(?:begin|$|(?<=\\)\[))
      | \\[,;:!\ ()] | \\$ | [$&~] | _?\{{\}}
    )
  | (?P<wrapper>
        \\(?:multicolumn{_ARGUMENT}{_ARGUMENT}|text(?:rm|bf|it|sf|normal)?|math(?:rm|bf|it|sf|bb|op|rel|bin)
            |[mh]box|operatorname\*?|boldsymbol|bm|emph|vec|num|(?:short)?intertext)[ \t]*+\{{
      | \{{(?=\s*+(?:\\begin\{{|\\\[|\$\$)) | (?<![\w^}}])\{{(?=\\(?:rm|bf|it)\b)
    )
  | (?P<brace>\\right(?:\\\}}|\\rbrace)(?=[\s\\]*+(?:begin|$)))
  | (?P<comma>\{{,\}}) | (?P<escaped>\\[{{}}]) | (?P<command>\\[A-Za-z]++) | (?P<open>\{{) | (?P<close>\}})
"""
_SPELLINGS = {
    "≤": "le leq leqq leqslant preceq",
    "≥": "ge geq geqq geqslant succeq",
    "<": "lt",
    ">": "gt",
    "*": "cdot times ast",
    "…": "dots ldots cdots dotsc dotsb dotso hdots",
    "→": "to rightarrow longrightarrow Rightarrow",
    "∈": "in",
    "∞": "infty",
    "∀": "forall",
    "∧": "land wedge",
    "⟨": "langle",
    "⟩": "rangle",
    "≷": "gtrless lessgtr",
    "_": "underset",
    "|": "vert lvert rvert mid",
    "{": "lbrace",
    "}": "rbrace",
    ":": "colon",
    "=": "coloneqq",
    "′": "prime",
    "⊤": "top intercal",
    "R": "R",
    "Z": "Z",
    "N": "N",
    "max": "max",
    "min": "min",
    GAP: "quad qquad",
    FRACTION: "frac dfrac tfrac nicefrac sfrac",
    "": "left right big Big bigl bigr displaystyle textstyle limits nonumber notag hline hfill noindent centering "
    "mathbb mathbf rm bf it enspace",
}
_COMMANDS = {name: symbol for symbol, names in _SPELLINGS.items() for name in names.split()}


def without_markup(source: Source) -> str:
    """The text with comments and layout blanked, and commands as single symbols."""
    if not re.search(r"[\\%#$&~{}`─]|/[/*]|[-=_–—]{3}", source.text):
        return source.text
    pieces, done, sets = [], 0, 0
    wrappers: list[bool] = []
    for kind, text, at in source.scan(re.compile(_MARKUP)):
        plain = ""
        if kind == "percent":
            source.misfit(
                at, f"'{text}' right after a digit is ambiguous: write a decimal, or a space before a comment"
            )
        elif kind == "share":
            source.misfit(at, "'%' is ambiguous here: write a percentage as a decimal, or begin a comment with #")
        elif kind == "unclosed":
            source.misfit(at, "expected '*/' to close this comment")
        elif kind in ("wrapper", "open"):
            wrappers.append(kind == "wrapper")
            plain = "{" * (kind == "open")
        elif kind == "close":
            plain = "" if wrappers and wrappers.pop() else "}"
        elif kind == "brace":
            # It closes a set, or else it only decorates the rows.
            plain, sets = "}" * (sets > 0), max(sets - 1, 0)
        elif kind == "tag":
            _check_tag(source, text, at)
        elif kind in ("bar", "literal"):
            plain = "|" if kind == "bar" else text[1].replace("|", "‖")
        elif kind == "command":
            plain = _symbol(text[1:])
        elif kind in ("quoted", "comma", "escaped"):
            sets += (text == "\\{") - (text == "\\}" and sets > 0)
            plain = text.removeprefix("\\")
        elif kind == "newline":
            plain = BREAK
        pieces += [source.text[done:at], plain.ljust(len(text))]
        done = at + len(text)
    return "".join(pieces) + source.text[done:]


def is_known(command: str) -> bool:
    return command in _COMMANDS


def _check_tag(source: Source, tag: str, at: int) -> None:
    """A tag is printed, so it may hold a condition."""
    from simplexam.readers.typed.vocabulary import demand_in_note

    note = [Token("name", tag, at)]
    related = re.search(r"[<>≤≥∈]|\\(?:[lg]eq?|in)\b", tag)
    if demand := "state a constraint" if related else demand_in_note(note, ()):
        refuse(source, note, demand)


def _symbol(command: str) -> str:
    if command in _COMMANDS:
        return _COMMANDS[command]
    name = command.upper().removeprefix("VAR").replace("LAMBDA", "LAMDA")
    try:
        return unicodedata.lookup(f"GREEK {'SMALL' if command.islower() else 'CAPITAL'} LETTER {name}")
    except KeyError:
        return f"\\{command}"
