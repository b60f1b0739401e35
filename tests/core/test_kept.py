"""Results that threads share, and columns stored as bytes."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event

import numpy as np
import pytest
from pydantic import TypeAdapter, ValidationError

from app.core.kept import Kept
from app.core.packed import Packed


def test_a_slow_result_is_worked_out_once_and_holds_up_no_other():
    kept, calls, begun, may_end = Kept(), [], Event(), Event()

    def slow():
        calls.append(1)
        begun.set()
        return may_end.wait(60)

    with ThreadPoolExecutor(3) as pool:
        asked = [pool.submit(kept.get, "slow", slow) for _ in range(3)]
        begun.wait(60)
        assert kept.get("quick", lambda: 7) == 7
        may_end.set()
    assert ([each.result() for each in asked], calls) == ([True] * 3, [1])


def test_the_result_used_longest_ago_goes_and_an_error_is_not_kept():
    kept = Kept(2)
    with pytest.raises(ZeroDivisionError):
        kept.get("a", lambda: 1 / 0)
    found = [kept.get(key, lambda n=n: n) for n, key in enumerate("abacab")]
    assert found == [0, 1, 0, 3, 0, 5]


def test_a_packed_column_comes_back_exactly_and_holds_only_finite_numbers():
    column, numbers = TypeAdapter(Packed), [0.1, -1e300, 5e-324]
    stored = column.dump_json(column.validate_python(np.array(numbers)))
    assert list(column.validate_json(stored)) == numbers
    assert not column.validate_json(column.dump_json(column.validate_python([])))
    with pytest.raises(ValidationError):
        column.validate_python([1.0, np.nan])
