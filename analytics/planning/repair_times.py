"""How much longer or shorter each asset's repairs take than its type's."""

import numpy as np
from scipy.special import fdtrc

from analytics.grouped import count_by, sum_by
from analytics.results import Floats, Ints

_SIGNIFICANCE = 0.01
_FEWEST_SPARE = 20  # Repairs beyond each asset's first, which show the scatter within one.


def repair_factors(asset: Ints, hours: Floats, assets: int) -> Floats:
    """Per asset, a multiple of the mean. All are 1 unless assets differ beyond chance.

    Each asset's mean log time is shrunk towards the type's by Bühlmann's credibility. On that
    scale one very long repair moves it little, and a habit of long ones moves it much.
    """
    asset, logs = asset[hours > 0], np.log(hours[hours > 0])
    count = count_by(asset, assets)
    groups = int(np.count_nonzero(count))
    if groups < 2 or len(logs) - groups < _FEWEST_SPARE:
        return np.ones(assets)
    logs -= logs.mean()
    means = sum_by(asset, logs, assets) / np.maximum(count, 1)
    between = count @ np.square(means) / (groups - 1)
    # The floor keeps the rounding of equal times from passing for a difference.
    within = max(np.square(logs - means[asset]).sum() / (len(logs) - groups), 1e-6)
    if fdtrc(groups - 1, len(logs) - groups, between / within) > _SIGNIFICANCE:
        return np.ones(assets)
    variance = (between - within) * (groups - 1) / (len(logs) - count @ count / len(logs))
    credibility = count / (count + within / variance)
    factors = np.exp(credibility * means + (1 - credibility) * variance / 2)
    return np.asarray(factors * count.sum() / (count @ factors))
