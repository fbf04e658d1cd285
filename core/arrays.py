"""Array types, and the scaling that makes objectives of any size comparable."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]


def scaled_to_unit(points: Floats, reference: Floats | None = None) -> Floats:
    """Maps each column so that `reference` (default: the points) spans 0 to 1. A constant one is shifted."""
    reference = points if reference is None else reference
    low = reference.min(axis=0)
    span = reference.max(axis=0) - low
    scaled: Floats = (points - low) / np.where(span > 0, span, 1.0)
    return scaled


def pairwise_distances(points: Floats) -> Floats:
    """Euclidean distances between all rows. Meant for few columns, such as objectives."""
    squares = np.zeros((len(points), len(points)))
    for column in points.T:
        squares += np.subtract.outer(column, column) ** 2
    return np.sqrt(squares)
