"""The sweep and the scan of pages cover what they say, and name the order behind a fault."""

import shutil
from collections import Counter
from importlib import import_module
from pathlib import Path

import pytest

from render.samples import document, say
from simplexam.document.blocks import Heading
from simplexam.exercises.farkas.kind import KIND
from simplexam.exercises.registry import NAMES
from simplexam.model.order import Order


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "benchmarks")
    return import_module


def test_every_order_and_every_kind_has_its_floor(script):
    sweep = script("sweep")
    orders = list(filter(sweep.accepted, sweep.offered([*NAMES, "parts"])))
    counts, by_kind = sweep.shares(orders, 200_000), Counter()
    for order, count in zip(orders, counts, strict=True):
        assert [k for batch in sweep.batches(order, count) for k in batch.numbers] == list(range(count))
        by_kind[order.kind] += count
    assert 200_000 <= sum(counts) < 201_000 and min(counts) >= 12
    assert len(by_kind) == len(NAMES) + 1 and min(by_kind.values()) >= 1_500


def test_each_false_answer_is_reported_alike_for_a_seed_and_every_tenth_exercise_is_rehearsed(script, monkeypatch):
    sweep, rehearsed, answer = script("sweep"), [], KIND.exercise.answer

    def faults():
        return sweep.sweep(sweep.Batch(Order("farkas"), range(10)), 1, False, False, False).faults

    monkeypatch.setattr(sweep, "rehearse", lambda item, style: rehearsed.append(item))
    assert (faults(), len(rehearsed)) == ([], 1)
    monkeypatch.setattr(KIND.exercise, "answer", lambda self: answer(self) | {"dual": self.fingerprint()})
    found = faults()
    assert len(found) == 10 and found == faults() and found[0].startswith("--kind farkas")


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="needs pdftoppm")
def test_a_page_past_the_margin_is_traced_to_its_order(script, latex, tmp_path):
    pages = script("pages")
    blocks = {"before": say("Fine."), "wide": Heading(("m" * 90,), 1), "after": say("Fine.")}
    samples = [pages.Sample(name, [document(block)]) for name, block in blocks.items()]
    (fault,) = pages.faults(samples, 0, "latex", tmp_path, Counter())
    assert fault.startswith("wide: ") and "Overfull" in fault and "page 1 is past the margin" in fault
    assert len(list(tmp_path.glob("*/*.png"))) == 1
