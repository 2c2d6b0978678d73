"""The messages of the source, found by its syntax tree, against their translations in templates/messages/.

`python tests/messages.py cs` prints what is missing, in the format of the catalogue, and then what is wrong.
"""

import ast
import json
import re
import sys
from collections import Counter
from functools import cache
from itertools import product
from pathlib import Path

import simplexam
from simplexam.document.phrasebook import KEY_SLOT, MESSAGES, SLOT, catalogues, plural_forms

SOURCE = Path(simplexam.__file__).parent
# The catalogue of what other programs say, and of the ways in which the source joins two messages.
GENERAL = "general"
# Files, and names in a file, whose strings no teacher reads in the app: code for other programs, words to recognise,
# and the names of promises. What they raise is translated all the same.
SILENT = re.compile(
    r"""exam/(tells|stress|grading/(moodle|cloze)) | exam/variants/(dealing|looks)
    | exam/spec/roster/cells | exam/grading/marks_layout | document/formula.py:_[A-Z_]+$
    | readers/typed/(commands|vocabulary.py:[A-Z_]+$|lexer.py:_[A-Z_]+$|latex.py:_[A-Z_]+$) | readers/solvers/hallmarks
    | readers/writers.py:(_cplex|_bound|_text|_spell) | search/(promises|needed_rows) | search/.*:\w*broken
    | search/by_matrix/artificial_constraint.py:with_its_start | exercises/formulation/search.py:_flaws
    | render/(html|web|svg|mathml|latex/tikz|typst/(source|tables|text)|picture.py:_[A-Z_]+$)""",
    re.VERBOSE,
)
# Calls whose strings are claims, patterns, labels of random streams, or reports of a fault in the code.
SILENT_CALLS = re.compile(
    r"verify|require|re\.\w+|(Type|Value|Key|Attribute|Assertion|Runtime|NotImplemented)Error|Stream|unicodedata\.\w+"
    r"|Math|.*\.(split|startswith|endswith|replace|removeprefix|removesuffix|partition|fork)"
)
_PROSE = re.compile(r"(?<![\w\\.@#<-])[A-Za-z]{2,}[,:;]? | [a-z]{2,}(?![\w.=({-])|^an? [A-Z]")
# Markup, capitals alone, a pattern, and a sentence with a hole, from branches that the code never takes together.
_NO_PROSE = re.compile(r"^\s*[#<]|^[^a-z]*$|\w\|\w+\||\w , ")
_PLACE = re.compile(r"(\w+|(row |variant )?\{\})(, (?!or |and )(\w+|\{\})( \{\})?)+")


def wordings(node, local):
    """What an expression may read, with {} for all that is not written in it; None if it is no string."""
    match node:
        case ast.Constant(str(text)):
            return [text]
        case ast.Name(name, ast.Load()):
            return local.get(name)
        case ast.FormattedValue(value, conversion):
            return (conversion < 0 and wordings(value, local)) or ["{}"]
        case ast.JoinedStr(parts):
            return ["".join(pieces) for pieces in product(*(wordings(part, local) for part in parts))]
        case ast.BinOp(left, ast.Mult()) if repeated := wordings(left, local):
            return [*repeated, ""]
        case ast.BinOp(left, ast.Add(), right) | ast.IfExp(_, left, right):
            sides = [wordings(side, local) for side in (left, right)]
            if any(sides):
                first, second = (side or ["{}"] for side in sides)
                return first + second if isinstance(node, ast.IfExp) else [a + b for a in first for b in second]
    return None


def _pieces(function):
    """The variables that are given a string once and never changed. A sentence is translated with them written out."""
    nodes = list(ast.walk(function))
    stores = Counter(n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store))
    stores.update(node.arg for node in nodes if isinstance(node, ast.arg))
    local = {}
    for node in sorted((n for n in nodes if isinstance(n, ast.Assign)), key=lambda n: n.lineno):
        target, value = node.targets[0], node.value
        is_pair = isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple)
        for name, given in zip(target.elts, value.elts, strict=False) if is_pair else [(target, value)]:
            if isinstance(name, ast.Name) and stores[name.id] == 1 and (texts := wordings(given, local)):
                local[name.id], given.is_piece = texts, True
    return local


def _strings(node, local, inside=False):
    """Each string under a node, and whether it is shown whatever it looks like."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    if isinstance(node, ast.Compare | ast.Assert):
        return
    if isinstance(node, ast.Subscript) and getattr(node.value, "id", "") in ("Annotated", "Literal"):
        return
    children = list(ast.iter_child_nodes(node))
    unread = [getattr(node, name, None) for name in ("annotation", "returns")]
    if isinstance(node, ast.IfExp | ast.If) and isinstance(node.test, ast.Name):
        unread.append(node.test)
    if isinstance(node, ast.FunctionDef):
        local = local | _pieces(node)
    if isinstance(node, ast.Call):
        called = ast.unparse(node.func)
        if SILENT_CALLS.fullmatch(called):
            children = [node.func]
        if called.endswith(".join") and isinstance(node.func.value, ast.Constant):
            unread.append(node.func)
            yield f"{{}}{node.func.value.value}{{}}", False
        if called.endswith("progress") and node.args:
            yield from ((text, True) for text in wordings(node.args[0], local) or ())
    texts = wordings(node, local)
    if texts and not inside and not hasattr(node, "is_piece"):
        yield from ((text, False) for text in texts)
    for child in children:
        if child._fields and child not in unread:
            yield from _strings(child, local, inside=bool(texts))


def _keys(text, is_shown):
    """A place, such as "network, arc {}", is translated part by part."""
    slotted = re.sub(r"(?<![\w}])\{[a-z_]+(?:![rs])?\}", "{}", text)
    key = re.sub("`[^`]+`", "{field}", re.sub(r"(\{\})+", "{}", slotted))
    keys = key.split(", ") if _PLACE.fullmatch(key) else [key]
    return [key for key in keys if is_shown or (_PROSE.search(key) and not _NO_PROSE.search(key))]


def keys_in(node):
    return [key for text, is_shown in _strings(node, {}) for key in _keys(text, is_shown)]


@cache
def extracted():
    """The keys that need a translation, each with its file."""
    found = {}
    for path in sorted(SOURCE.rglob("*.py")):
        file = path.relative_to(SOURCE).as_posix()
        # The commands speak English, and the app has texts of its own.
        if file.startswith(("cli/", "app/")):
            continue
        for statement in ast.parse(path.read_text(encoding="utf-8")).body:
            named = getattr(statement, "targets", [getattr(statement, "target", statement)])[0]
            is_silent = SILENT.match(f"{file}:{getattr(named, 'id', getattr(named, 'name', ''))}")
            read = [node for node in ast.walk(statement) if isinstance(node, ast.Raise)] if is_silent else [statement]
            for key in (key for node in read for key in keys_in(node)):
                found.setdefault(key, file)
    return found


def _entries(lang):
    files = catalogues(lang).items()
    return [(file, table, *entry) for file, tables in files for table in tables for entry in tables[table].items()]


def missing(lang):
    known = {key for _, _, key, translation in _entries(lang) if translation}
    return {key: where for key, where in extracted().items() if key not in known}


def obsolete(lang):
    """A table also holds single words and lists, of which it can only be asked that their words are in the source."""
    source = " ".join(path.read_text(encoding="utf-8") for path in SOURCE.rglob("*.py"))
    return [
        f"{file}.toml: the source no longer says {key!r}"
        for file, table, key, _ in _entries(lang)
        if file != GENERAL and key not in extracted()
        if table == MESSAGES or not all(word.strip() in source for word in KEY_SLOT.split(key)[::2])
    ]


def faulty(lang):
    entries = _entries(lang)
    tables, uses = {table for _, table, _, _ in entries}, Counter((table, key) for _, table, key, _ in entries)
    faults = [f"{key!r} is translated twice" for (_, key), count in uses.items() if count > 1]
    for file, _, key, translation in entries:
        slots, used = KEY_SLOT.findall(key), set(SLOT.findall(translation))
        if translation and sorted(int(number) for number, _ in used) != list(range(1, len(slots) + 1)):
            faults.append(f"{file}.toml: the slots differ in {key!r}")
        for number, holds in used:
            is_field = slots[int(number) - 1 : int(number)] == ["{field}"]
            is_plural = holds.count("|") == len(plural_forms(lang)) - 1
            if holds and (is_field or not (holds == "n" or holds in tables or is_plural)):
                faults.append(f"{file}.toml: slot {number} cannot hold {holds!r} in {key!r}")
    return faults


def to_fill_in(keys):
    lines, last = [], None
    for key, file in keys.items():
        if file != last:
            lines.append(f"\n# {file}")
        lines.append(f'{json.dumps(key, ensure_ascii=False)} = ""')
        last = file
    return "\n".join(lines)


if __name__ == "__main__":
    language = sys.argv[1] if sys.argv[1:] else "cs"
    print(to_fill_in(missing(language)))
    print(*(f"# {fault}" for fault in obsolete(language) + faulty(language)), sep="\n")
