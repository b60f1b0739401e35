"""A long column of numbers in a stored model, held and written as bytes.

As a list, each number takes four times the memory, and far longer to write and to read back.
"""

from array import array
from base64 import b64decode, b64encode
from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike
from pydantic import PlainSerializer, PlainValidator

_STORED = "<f8"  # A backup may be restored on a machine of the other byte order.


def _unpacked(given: str | ArrayLike) -> Sequence[float]:
    numbers = np.frombuffer(b64decode(given), _STORED) if isinstance(given, str) else given
    column = np.asarray(numbers, dtype=np.float64)
    if column.ndim != 1 or not np.isfinite(column).all():
        raise ValueError("must be a column of finite numbers")
    return array("d", column.tobytes())


def _packed(column: Sequence[float]) -> str:
    return b64encode(np.asarray(column, _STORED).tobytes()).decode()


Packed = Annotated[Sequence[float], PlainValidator(_unpacked), PlainSerializer(_packed)]
