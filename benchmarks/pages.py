"""Compiles a sample of each kind in both engines, and looks for ink past the margin and for complaints in TeX's log.

    python benchmarks/pages.py [KIND ...] [--count 12] [--seed 1] [--jobs N] [--engine NAME] [--out FOLDER]

Each exercise has a random outcome, level, rule, kind options and notation. Of every three, one has the default size,
one a random size and one the largest. The languages take turns. It is printed on a worksheet with its answer, and in an
exam's sheet (some in large print), key and grading key. The pages with a fault are kept as pictures. Exits with 1 after
a fault.
"""

import argparse
import random
import re
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import product
from math import prod
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

from orders import accepted, offered, options, varied

from simplexam.document.blocks import Document
from simplexam.document.catalogue import languages
from simplexam.document.notation import presets
from simplexam.exam.paper import sections
from simplexam.exam.spec.heading import ExamHeading
from simplexam.exercises.exercise import Exercise
from simplexam.exercises.registry import NAMES, kind_for
from simplexam.explain.style import Style
from simplexam.model.errors import CompileError, SearchError
from simplexam.model.order import Order
from simplexam.model.stream import Stream
from simplexam.publish import worksheet
from simplexam.publish.record import Appearance, Record, SheetItem, Student, Variant
from simplexam.render.latex import run as pdflatex
from simplexam.render.latex.source import to_latex
from simplexam.render.pdf import compile_pdf, page_counts

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from render.measures import past_the_margin

ENGINES = ("latex", "typst")
ROLES = ("worksheet", "exam sheet", "key", "grading key")
EXERCISES_A_DOCUMENT = 24
PRINT_SIZES = (None, None, None, 14, 18, 24)
# A box that is over by less than a point cannot be seen.
COMPLAINT = re.compile(r"^Overfull \\[hv]box \([1-9][^)]*\)|^Missing character.*", re.MULTILINE)


class Sample(NamedTuple):
    """One exercise, as a document for each of the `ROLES`."""

    source: str
    documents: list[Document]


def largest(order: Order) -> Order:
    kind = kind_for(order)
    sizes = sorted(product(kind.variables, kind.constraints), key=prod, reverse=True)
    larger = (accepted(replace(order, variables=n, constraints=m, pivots=None)) for n, m in sizes)
    return next(filter(None, larger), order)


def printed(exercise: Exercise, style: Style, room: str, print_size: int | None) -> list[Document]:
    variant = Variant("A", Student("1", "Jana Nováková", None, print_size), (SheetItem(exercise, "1", Decimal(10)),))
    details = {"head": ExamHeading(room=room).to_json()}
    exam = Record("exam", 1, None, Appearance(style.lang, style.notation), details, (variant,))
    sheet, _ = worksheet.documents(exam._replace(purpose="worksheet", details={"answers": True}))
    return [sheet, *sections.documents(exam)]


def sample(orders: list[Order], number: int, lang: str, label: str) -> Sample:
    draw = random.Random(label)
    order = draw.choice(orders)
    order = varied(kind := kind_for(order), order, draw, number % 3 == 1, number % 3 == 1)
    order = largest(order) if number % 3 == 2 else order
    notation, room, size = draw.choice(presets()), draw.choice(("space", "grids")), draw.choice(PRINT_SIZES)
    source = f"{options(order)} --lang {lang} --notation {notation}, room {room}, {size or 11} pt, Stream({label!r})"
    try:
        exercise = next(kind.draws(order, Stream(label)))
    except SearchError as error:
        print(f"Not drawn: {source}: {error}", flush=True)
        return Sample(source, [])
    return Sample(source, printed(exercise, Style(lang, notation), room, size))


def compiled(document: Document, engine: str) -> tuple[bytes, list[list[str]]]:
    """The PDF, and what TeX's log says about each section."""
    if engine != "latex":
        return compile_pdf(document, engine), [[] for _ in document.sections]
    tex = re.sub(r"(?=\\beginsection\{\d)", r"\\wlog{NEXT SECTION}", to_latex(document))
    with tempfile.TemporaryDirectory() as folder:
        pdf = pdflatex.run(tex, "pages", Path(folder))
        log = Path(folder, "pages.log").read_text(encoding="utf-8", errors="replace")
    return pdf, [COMPLAINT.findall(part) for part in log.split("NEXT SECTION")[1:]]


def faults(samples: list[Sample], role: int, engine: str, out: Path, pages: Counter) -> Iterator[str]:
    own = [(one.source, section) for one in samples for section in one.documents[role].sections]
    document = samples[0].documents[role]._replace(sections=tuple(section for _, section in own))
    where = f"{ROLES[role]} by {engine}"
    try:
        pdf, complaints = compiled(document, engine)
    except CompileError as error:
        if (half := len(samples) // 2) == 0:
            yield f"{samples[0].source}: {where}: {error}"
        for part in filter(None, (samples[:half], samples[half:]) if half else ()):
            yield from faults(part, role, engine, out, pages)
        return
    inked, first = past_the_margin(pdf), 1
    for (source, _), count, said in zip(own, page_counts(pdf), complaints, strict=True):
        numbers = range(first, first := first + count)
        past = [page for page in numbers if page in inked]
        if said := [*dict.fromkeys(said), *(f"page {page - numbers[0] + 1} is past the margin" for page in past)]:
            folder = tempfile.mkdtemp(prefix=f"{engine}-", dir=out)
            for page in map(str, past or numbers):
                command = ["pdftoppm", "-png", "-r", "70", "-f", page, "-l", page, "-", f"{folder}/page"]
                subprocess.run(command, input=pdf, check=True)
            yield f"{source}: {where}: {'; '.join(said)} (see {folder})"
    pages[engine] += first - 1


def scan(job: tuple[str, list[tuple[str, int]]], seed: int, engines: list[str], out: Path) -> Counter:
    """Counts the exercises, the faults and each engine's pages, for some exercises in one language."""
    lang, wanted = job
    orders = {name: list(filter(accepted, offered([name]))) for name in dict(wanted)}
    samples = [sample(orders[name], number, lang, f"{seed} {name} {number}") for name, number in wanted]
    samples = [one for one in samples if one.documents]
    counts = Counter(exercises=len(samples), undrawn=len(wanted) - len(samples))
    for role, engine in product(range(len(ROLES)) if samples else (), engines):
        for fault in faults(samples, role, engine, out, counts):
            print(fault, flush=True)
            counts["faults"] += 1
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help="a kind, or `parts` for linked parts")
    parser.add_argument("--count", type=int, default=12, help="exercises of each kind")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--engine", choices=ENGINES)
    parser.add_argument("--out", type=Path, default=Path(tempfile.gettempdir()), help="where the pictures go")
    arguments = parser.parse_args()
    known, engines = [*NAMES, "parts"], [arguments.engine] if arguments.engine else list(ENGINES)
    if not set(names := arguments.kinds or known) <= set(known):
        parser.error(f"the kinds are {', '.join(known)}")
    arguments.out.mkdir(parents=True, exist_ok=True)
    jobs = []
    for turn, lang in enumerate(languages()):
        wanted = [(name, k) for name in names for k in range(turn, arguments.count, len(languages()))]
        jobs += [(lang, wanted[k : k + EXERCISES_A_DOCUMENT]) for k in range(0, len(wanted), EXERCISES_A_DOCUMENT)]
    counts = Counter()
    with Pool(arguments.jobs) as pool:
        work = partial(scan, seed=arguments.seed, engines=engines, out=arguments.out)
        for done, more in enumerate(pool.imap_unordered(work, jobs), 1):
            counts += more
            print(f"{done} of {len(jobs)} batches, {counts['faults']} faults", file=sys.stderr, flush=True)
        pool.close()
        pool.join()
    pages = " and ".join(f"{counts[engine]:,} pages by {engine}" for engine in engines)
    minutes = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) / 60
    print(f"{counts['exercises']:,} exercises, {pages}, {minutes:.1f} CPU minutes")
    print(f"{counts['faults']} faults; {counts['undrawn']} more exercises could not be drawn")
    sys.exit(1 if counts["faults"] else 0)


if __name__ == "__main__":
    main()
