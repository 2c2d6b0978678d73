"""The folder's name tells where a sentence is decided."""

import re
from pathlib import Path

import simplexam
from simplexam.exercises.registry import NAMES, SIMPLEX

SOURCE = Path(simplexam.__file__).parent
# The package's own file names the module model.errors.
TEXTS = {path.relative_to(SOURCE): path.read_text(encoding="utf-8") for path in SOURCE.rglob("[!_]*.py")}


def test_the_sentences_of_a_kind_are_said_only_in_its_folder():
    for name in set(NAMES) - set(SIMPLEX):
        said = re.compile(rf'"{name}\.[a-z{{]|topic\("{name}"')
        folders = {"/".join(path.parent.parts[:2]) for path, text in TEXTS.items() if said.search(text)}
        # Four kinds write the dual or read its variables.
        shared = {"explain"} if name == "dual" else set()
        assert folders <= {f"exercises/{name.replace('-', '_')}", *shared}, name
