"""Working on several large arrays at once. NumPy lets other threads run while it computes."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

# Each thread needs memory of its own, and small arrays gain nothing.
_MOST_THREADS, _FEWEST_ASSETS = 2, 1000


class _AtOnce(Executor):
    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        done: Future[Result] = Future()
        done.set_result(fn(*args, **kwargs))
        return done


def uses_threads(assets: int) -> bool:
    return assets >= _FEWEST_ASSETS and min(_MOST_THREADS, os.cpu_count() or 1) > 1


def workers(assets: int, threads: int = _MOST_THREADS) -> Executor:
    """For tasks about so many assets. They start in turn, and no two may use one session."""
    return ThreadPoolExecutor(threads) if uses_threads(assets) else _AtOnce()


def map_in_threads(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    *,
    assets: int,
    threads: int = _MOST_THREADS,
) -> list[Result]:
    with workers(assets, threads) as pool:
        return list(pool.map(function, items))
