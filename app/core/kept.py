"""Results that are worked out once, however many threads ask for them together."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from threading import Lock
from typing import Any, TypeVar, cast

T = TypeVar("T")


@dataclass
class _Slot:
    filling: Lock = field(default_factory=Lock)
    is_filled: bool = False
    result: Any = None


class Kept:
    """Keeps the `most` results that were used last, or all. An exception is not kept."""

    def __init__(self, most: int | None = None) -> None:
        self._most, self._lock = most, Lock()
        self._slots: OrderedDict[Hashable, _Slot] = OrderedDict()

    def get(self, key: Hashable, compute: Callable[[], T]) -> T:
        with self._lock:
            slot = self._slots.setdefault(key, _Slot())
            self._slots.move_to_end(key)
            if self._most and len(self._slots) > self._most:
                self._slots.popitem(last=False)
        with slot.filling:
            if not slot.is_filled:
                slot.result, slot.is_filled = compute(), True
        return cast(T, slot.result)

    def clear(self) -> None:
        with self._lock:
            self._slots.clear()
