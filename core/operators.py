"""Ways to make new positions in the unit cube from old ones. Arrays are (designs, variables)."""

import numpy as np

from paretodesk.core.arrays import Floats, Ints


def simulated_binary_crossover(
    rng: np.random.Generator, first: Floats, second: Floats, probability: float, index: float
) -> Floats:
    """Two children for each pair (Deb and Agrawal, 1995). A crossed pair mixes half of its variables."""
    crossed = (rng.random(first.shape) < 0.5) & (rng.random((len(first), 1)) < probability)
    where = np.flatnonzero(crossed)
    a, b = first.ravel()[where], second.ravel()[where]
    u = rng.random(len(where))
    spread = np.where(u <= 0.5, 2 * u, 0.5 / (1 - u)) ** (1 / (index + 1))
    offset = np.copysign(spread, rng.random(len(where)) - 0.5) * (a - b) / 2
    children = np.concatenate([first, second])
    children.ravel()[where] = (a + b) / 2 + offset
    children.ravel()[where + first.size] = (a + b) / 2 - offset
    return children.clip(0.0, 1.0)


def polynomial_mutation(
    rng: np.random.Generator, x: Floats, levels: Ints, per_design: float = 1.0, index: float = 20.0
) -> Floats:
    """Shifts `per_design` variables of a design on average (Deb and Goyal, 1996), but no more than half.

    A discrete variable (levels > 0) moves at least one level, since a smaller shift would change nothing.
    """
    rows, columns = np.nonzero(rng.random(x.shape) < min(per_design / x.shape[1], 0.5))
    u = rng.uniform(-1, 1, len(rows))
    least = np.where(levels > 0, 1 / np.maximum(levels, 1), 0.0)[columns]
    shift = np.maximum(1 - np.abs(u) ** (1 / (index + 1)), least)
    mutated = x.copy()
    mutated[rows, columns] = np.clip(x[rows, columns] + np.copysign(shift, u), 0.0, 1.0)
    return mutated
