"""What gives each format away. A text that bears no hallmark is typed text."""

import re

from simplexam.readers.builder import Format

_C_COMMENT = r"//.*+|/\*(?>(?s:.*?)\*/)"
_SENSE = r"(?:max|min)(?:imi[sz]e)?"
_LINGO_OBJECTIVE = r"(?:^|[;:\])])[ \t]*+(?:max|min)\s*+="
_LINDO_ROWS = r"(?<![\w.])(?:subject\s++to|such\s++that|s\.t\.?|st\.?)(?!\w)"
_LINDO_NOTE = r"!.*+|title\b.*+"

# A format is told by all of its patterns together. The short ones come first, to spare compiling the rest.
# These hallmarks leave no doubt.
_CERTAIN: dict[Format, tuple[str, ...]] = {
    "json": (r"""\A\s*+(?:\[\s*+(?:[\[\]{"]|\Z)|\{\s*+(?:["'}]|\w++\s*+:|\Z))|^[ \t{]*+"sense"[ ]*+:[ ]*+"m""",),
    "mps": (r"^[ \t]*+(?:ROWS|COLUMNS|ENDATA)[ \t]*+$",),
    "pulp": (
        "VARIABLES",
        r"^[ \t]*+(?-i:VARIABLES)[ \t]*+\n\s*+.*[ \t](?:continuous|(?-i:Integer))[ \t]*+$",
        rf"^[ \t]*+{_SENSE}[ \t]*+$",
    ),
    "mathprog": (
        ";",
        # An LP file starts with its objective, and may quote in a comment the model that it was made from.
        rf"\A(?!(?:\s++|{_C_COMMENT}|\\.*+)*+{_SENSE}\s*+(?::|$))",
        r"(?:^|;|^ampl:)[ \t]*+var[ \t]++\w++\s*+(?:[;,{<>≤≥:'\"]|integer\b|binary\b|=[^;\n]{0,80}+;)",
    ),
    "lingo": ("@", r"^[^#%/@\\\n]*+@[a-z]\w*+[ ]*+\(|;[ \t]*+@[a-z]\w*+[ ]*+\(", _LINGO_OBJECTIVE),
    "lindo": (
        "end",
        r"(?:^|\d)[ \t]*+end\s++(?:!.*+\s*+)*+(?:free|slb|sub|gin|int|inte|integer)[ \t]++\w",
        _LINDO_ROWS,
    ),
}
# Typed text may bear these too.
_LIKELY: dict[Format, tuple[str, ...]] = {
    "lingo": (";", _LINGO_OBJECTIVE),
    "lindo": (
        rf"\A(?:\s++|{_LINDO_NOTE})*+{_SENSE}\b",
        _LINDO_ROWS,
        # END may be left out.
        rf"\bend\b|!|^[ \t]*+title\b|{_LINDO_ROWS}\s*+2\)|\A\s*+(?-i:M(?:AX|IN)\b[^<>=]*+[<>](?![ ]?=))",
    ),
    "lpsolve": (
        ";",
        rf"\A(?:\s++|{_C_COMMENT})*+{_SENSE}\s*+:(?:[^;<>=≤≥/]++|{_C_COMMENT})*+;",
    ),
    "cplex": (
        r"\A(?:\s++|\\.*+)*+(?:max|min)(?:imi[sz]e|imum)?\b(?:\s++[\w.]++:(?s:.*?)^[ \t]*+subject to[ \t]*+$"
        r"|(?s:.*?)^[ \t]*+(?:end|bounds?|generals?|integers|binary|binaries)[ \t]*+(?:$|\\))"
        r"|\A\s*+\\(?:[* ]|Problem name)(?s:.*?)^[ \t]*+(?:subject to|end)[ \t]*+$",
    ),
}
_FENCE = r"^[ \t]*+(?:```.*+|~~~.*+|\\(?:begin|end)\{(?:verbatim|lstlisting)\}.*+)$"


def certain_format(text: str) -> Format | None:
    return next(iter(_fitting(_CERTAIN, text)), None)


def likely_formats(text: str) -> list[Format]:
    return _fitting(_LIKELY, text)


def looks_like_a_table(text: str) -> bool:
    """Whether the text compares nothing, and has two lines or more with numbers that stand side by side."""
    text = re.sub(r"</?[a-z]++>|->|(?<=\d)[eE][-+]\d++", "", text)
    if _found(r"(?<!sep)=|[<>≤≥≦≧⩽⩾]|\\[lg]e(?!ft)|\d[ ]*+[a-z]\w*+[ ]*+[+]", text):
        return False
    entry = r"(?:[-−]?\d[\d./]*+(?: ?(?:Kč|CZK|EUR|t|kg|ks|h|hod|min|s|km|%))?|[-–—Mx×∞])"
    pair = rf"(?:^|[ \t,;|&]){entry}[ \t]*+[ \t,;|&]?(?<=[ \t,;|&])[ \t]*+{entry}(?:$|[ \t,;|&\\])"
    lines = [re.sub('["$€£*]', "", line[:2000]) for line in text.splitlines() if re.search(r"\d", line)][:1000]
    return sum(bool(re.search(pair, line)) for line in lines) >= max(2, len(lines) // 3)


def has_typed_rows(text: str) -> bool:
    """Whether a text that fits LINDO looks typed: it has no comment, and a row has no name or they count from 1."""
    if _found(rf"^[ \t]*+(?:{_LINDO_NOTE})|[ \t]!", text):
        return False
    counted = _found(rf"{_LINDO_ROWS}[\s:]*+[1a]\)", text) and not _found(r"\A\s*+(?-i:MAX|MIN)", text)
    return counted or _found(r"^[^)\n<>=≤≥]*+[<>=≤≥]", text)


def code_block(text: str) -> tuple[str, str]:
    """The only code block of a Markdown or LaTeX text, at its own offsets, and the words around it.

    Without such a block, or with a relation outside it, all of the text is the code.
    """
    fences = list(re.finditer(_FENCE, text, re.MULTILINE))
    if len(fences) != 2:
        return text, ""
    around = text[: fences[0].start()] + text[fences[1].end() :]
    if _found(r"[<>=≤≥]|\\[lg]eq?\b", around):
        return text, ""
    start, end = fences[0].end(), fences[1].start()
    return re.sub(r"[^\n]", " ", text[:start]) + text[start:end], around.strip()


def speaks_of_signs(words: str) -> bool:
    """Whether the words around a code block may add a condition, which only typed text can take up."""
    return _found(
        r"\b(?:free|unrestr|negat|non-?pos|integer|binary|vo[lľ]n|libovol|neomez|z[áa]porn|neklad|cel[oáé])", words
    )


def _fitting(hallmarks: dict[Format, tuple[str, ...]], text: str) -> list[Format]:
    return [format for format, patterns in hallmarks.items() if all(_found(pattern, text) for pattern in patterns)]


def _found(pattern: str, text: str) -> bool:
    return bool(re.search(pattern, text, re.IGNORECASE | re.MULTILINE))
