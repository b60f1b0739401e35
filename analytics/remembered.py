"""Working something out once for each of the large inputs that several analyses share."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar
from weakref import WeakKeyDictionary

Input = TypeVar("Input")
Result = TypeVar("Result")


def once_for_each(compute: Callable[[Input], Result]) -> Callable[[Input], Result]:
    """A result is kept for as long as its input is, and so must not refer to that input."""
    results: WeakKeyDictionary[Input, Result] = WeakKeyDictionary()

    @wraps(compute)
    def remembering(given: Input) -> Result:
        if given not in results:
            results[given] = compute(given)
        return results[given]

    return remembering
