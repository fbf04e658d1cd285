"""Methods that go by the values of the criteria, each scaled from 0 at its worst to 1 at its best."""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from paretodesk.core.arrays import Floats, scaled_to_unit

_ROUNDING = 1e-12


def merits(costs: Floats) -> Floats:
    # Halved, so that the span of any finite values is finite.
    return scaled_to_unit(-0.5 * costs)


def weighted_sum(merit: Floats, weights: Floats) -> Floats:
    total: Floats = reduce(np.add, _weighted(merit, weights))
    return total


def topsis(merit: Floats, weights: Floats) -> Floats:
    """Closeness to the ideal, D- / (D+ + D-), of Hwang and Yoon (1981)."""
    from_worst = np.sqrt(weighted_sum(merit**2, weights**2))
    from_best = np.sqrt(weighted_sum((1 - merit) ** 2, weights**2))
    closeness: Floats = from_worst / (from_best + from_worst)
    return closeness


def vikor(merit: Floats, weights: Floats) -> Floats:
    """1 - Q of Opricovic and Tzeng (2004) with v = 0.5, so that more is better as in every other method."""
    total_regret = weighted_sum(1 - merit, weights)
    largest_regret = reduce(np.maximum, _weighted(1 - merit, weights))
    return 1 - (_above_least(total_regret) + _above_least(largest_regret)) / 2


def _weighted(merit: Floats, weights: Floats) -> Iterator[Floats]:
    """Not a matrix product, whose last digit could differ between equal rows."""
    return (np.outer(weight, column) for weight, column in zip(weights.T, merit.T, strict=True))


def _above_least(regret: Floats) -> Floats:
    """From 0 to 1 along each row. A regret that is the same for all separates none."""
    span = np.ptp(regret, axis=1, keepdims=True)
    scaled: Floats = (regret - regret.min(axis=1, keepdims=True)) / np.where(span > _ROUNDING, span, np.inf)
    return scaled
