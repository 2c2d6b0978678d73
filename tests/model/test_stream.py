"""A stream measures the work of a search, and can end it."""

import pytest

from simplexam.model.errors import SearchError
from simplexam.model.stream import Stream


def test_an_allowance_ends_a_search_and_then_lapses():
    stream = Stream(1)
    stream.raw(500)
    with stream.allowing(100):
        stream.raw(10, 10)
        with pytest.raises(SearchError):
            stream.below(2)
    assert len(stream.raw(1000)) == 1000


def test_an_inner_allowance_cannot_raise_an_outer_one():
    stream = Stream(1)
    with stream.allowing(100), stream.allowing(1000), pytest.raises(SearchError):
        stream.spend(101)
