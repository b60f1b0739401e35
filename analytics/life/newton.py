"""Newton's method for a smooth function that takes many points at once.

Derivatives are central differences along axes that are kept about one standard error long, so
neither the unit of time nor the size of the sample needs a tuned step.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np

from analytics.results import Floats

Objective = Callable[[Floats], Floats]

MAX_STEPS = 60
# A climb that gains so little in so many steps is on a ridge. At a peak it would have settled.
_RIDGE_STEPS, _RIDGE_RISE = 10, 1e-4
STEP_LENGTHS = np.array([2, 1, 0.5, 0.25, 0.06, 0.01, 1e-3, 1e-5])


@dataclass(frozen=True, slots=True, eq=False)
class Peak:
    """A strict local maximum. `axes @ axes.T` is the inverse of the curvature there."""

    point: Floats
    height: float
    axes: Floats


@cache
def _stencil(size: int) -> Floats:
    unit = np.eye(size)
    half = np.array([*unit, *(unit[i] + unit[j] for i, j in combinations(range(size), 2))])
    return np.vstack([half, -half])


def _derivatives(
    objective: Objective, point: Floats, height: float, axes: Floats
) -> tuple[Floats, Floats] | None:
    size = point.size
    step = max(2e-3, 1e-5 * abs(height) ** 0.5)  # Long enough to rise above rounding.
    values = objective(point + step * _stencil(size) @ axes.T) - height
    if not (np.abs(values) < 1e200).all():
        return None
    ahead, behind = values.reshape(2, -1)
    bends = -(ahead + behind) / step**2
    curvature = np.diag(bends[:size])
    for bend, (i, j) in zip(bends[size:], combinations(range(size), 2), strict=True):
        curvature[i, j] = curvature[j, i] = (bend - bends[i] - bends[j]) / 2
    return (ahead - behind)[:size] / (2 * step), curvature


def _rescaling(curvature: Floats) -> tuple[Floats, Floats]:
    bends, directions = np.linalg.eigh(curvature)
    return bends, directions / np.sqrt(np.maximum(np.abs(bends), 1e-2))


def _settled(bends: Floats) -> bool:
    # On a ridge that levels off the slope vanishes too, but the curvature keeps on falling.
    return bool(bends[0] > 0.8 and bends[-1] < 1.25)


def axes_at(objective: Objective, point: Floats, axes: Floats) -> Floats | None:
    """Refine a guess at the standard-error axes of a known peak. None where it is not curved."""
    height = float(objective(point[None])[0])
    for _ in range(6):
        if (derivatives := _derivatives(objective, point, height, axes)) is None:
            return None
        bends, rescale = _rescaling(derivatives[1])
        axes = axes @ rescale
        if _settled(bends):
            return axes
    return None


def maximise(objective: Objective, start: Floats, axes: Floats) -> Peak | None:
    """Climb from `start`, with `axes` a guess at the standard errors. None if no peak is found."""
    point, height = start, float(objective(start[None])[0])
    heights_before: deque[float] = deque(maxlen=_RIDGE_STEPS)
    for _ in range(MAX_STEPS):
        if len(heights_before) == _RIDGE_STEPS and height - heights_before[0] < _RIDGE_RISE:
            return None
        heights_before.append(height)
        derivatives = _derivatives(objective, point, height, axes) if height > -np.inf else None
        if derivatives is None:
            return None
        bends, rescale = _rescaling(derivatives[1])
        axes, slope = axes @ rescale, derivatives[0] @ rescale
        distance = float(np.linalg.norm(slope))
        settled = _settled(bends)
        if settled and distance < max(1e-4, 1e-6 * abs(height) ** 0.5):
            point = point + axes @ slope
            return Peak(point, float(objective(point[None])[0]), axes)
        trials = point + np.outer(STEP_LENGTHS, axes @ slope)
        heights = objective(trials[1:2]) if distance < 0.1 and settled else objective(trials)
        best = int(heights.argmax())
        if heights[best] > height:
            point, height = trials[best if heights.size > 1 else 1], float(heights[best])
        elif settled:
            return Peak(point, height, axes) if distance < 1e-2 else None
    return None
