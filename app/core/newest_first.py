"""One computation for many readers, though writes have given each a snapshot of its own."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from threading import Condition
from typing import Generic, TypeVar

T = TypeVar("T")


@dataclass
class _Queue(Generic[T]):
    present: list[float] = field(default_factory=list)
    """When each reader that is waiting or computing was opened."""
    is_busy: bool = False
    answer: tuple[float, T] | None = None


class NewestFirst(Generic[T]):
    """The reader that came last computes, and its answer serves those that wait.

    It has seen every write that was done before they asked, which is all that they are owed.
    """

    def __init__(self) -> None:
        self._changed = Condition()
        self._queues: dict[Hashable, _Queue[T]] = {}

    def get(self, key: Hashable, opened: float | None, compute: Callable[[], T]) -> T:
        """`opened` is None for a writer, whose own changes no one else can see."""
        if opened is None:
            return compute()
        with self._changed:
            queue = self._queues.setdefault(key, _Queue())
            queue.present.append(opened)
        try:
            return self._answer(queue, opened, compute)
        finally:
            with self._changed:
                queue.present.remove(opened)
                if not queue.present:
                    del self._queues[key]
                self._changed.notify_all()

    def _answer(self, queue: _Queue[T], opened: float, compute: Callable[[], T]) -> T:
        with self._changed:
            while True:
                # Strictly later: a coarse clock can give two readers the same time.
                if queue.answer and queue.answer[0] > opened:
                    return queue.answer[1]
                if not queue.is_busy and opened == max(queue.present):
                    queue.is_busy = True
                    break
                self._changed.wait()
        try:
            result = compute()
            queue.answer = opened, result
            return result
        finally:
            with self._changed:
                queue.is_busy = False
                self._changed.notify_all()
