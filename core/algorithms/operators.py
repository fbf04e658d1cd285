"""Ways to make new positions in the unit cube from old ones. Arrays are (designs, variables)."""

import numpy as np

from paretodesk.core.arrays import Bools, Floats, Ints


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


def uniform_crossover(rng: np.random.Generator, first: Floats, second: Floats, probability: float) -> Floats:
    """Two children for each pair. A crossed pair swaps each variable with a chance of one half."""
    swapped = (rng.random(first.shape) < 0.5) & (rng.random((len(first), 1)) < probability)
    return np.concatenate([np.where(swapped, second, first), np.where(swapped, first, second)])


def differential_trials(
    rng: np.random.Generator, x: Floats, step: float | Floats, crossover: float | Floats
) -> Floats:
    """A trial for each of four or more designs, by DE/rand/1/bin (Storn and Price, 1997).

    `step` and `crossover` are numbers, or (designs, 1) arrays.
    """
    base, plus, minus = (x[rows] for rows in distinct_others(rng, len(x), 3))
    return binomial_crossover(rng, x, base + step * (plus - minus), crossover).clip(0.0, 1.0)


def distinct_others(rng: np.random.Generator, size: int, count: int) -> Ints:
    """(count, size) random rows. Those in column i differ from each other and from i."""
    taken = np.arange(size)[None]
    for drawn in range(count):
        rows = rng.integers(size - 1 - drawn, size=size)
        for skipped in np.sort(taken, axis=0):
            rows += rows >= skipped
        taken = np.vstack([taken, rows])
    return taken[1:]


def binomial_crossover(
    rng: np.random.Generator, x: Floats, donors: Floats, probability: float | Floats
) -> Floats:
    """Takes each variable from the donor with this probability, and one of them for certain."""
    taken = rng.random(x.shape) < probability
    taken[np.arange(len(x)), rng.integers(x.shape[1], size=len(x))] = True
    return np.where(taken, donors, x)


def polynomial_mutation(
    rng: np.random.Generator, x: Floats, levels: Ints, per_design: float = 1.0, index: float = 20.0
) -> Floats:
    """Shifts `per_design` variables of a design on average (Deb and Goyal, 1996), but no more than half."""
    return _shifted(rng, x, levels, rng.random(x.shape) < min(per_design / x.shape[1], 0.5), index)


def neighbours(
    rng: np.random.Generator, x: Floats, levels: Ints, share: float = 1.0, index: float = 20.0
) -> Floats:
    """Polynomial mutation of a random `share` of the designs, each in at least one variable."""
    chosen = rng.random(x.shape) < 1 / x.shape[1]
    chosen[np.arange(len(x)), rng.integers(x.shape[1], size=len(x))] |= ~chosen.any(axis=1)
    return _shifted(rng, x, levels, chosen & (rng.random((len(x), 1)) < share), index)


def moved_or_mutated(
    rng: np.random.Generator, x: Floats, moved: Floats, levels: Ints, share: float, index: float = 20.0
) -> Floats:
    """`moved`, except that a random `share` of the designs take a mutation of `x` in place of their move."""
    return np.where(rng.random((len(x), 1)) < share, neighbours(rng, x, levels, index=index), moved)


def _shifted(rng: np.random.Generator, x: Floats, levels: Ints, chosen: Bools, index: float) -> Floats:
    """A discrete variable (levels > 0) moves at least one level, and inwards from an end, or nothing would
    change."""
    rows, columns = np.nonzero(chosen)
    old = x[rows, columns]
    u = rng.uniform(-1, 1, len(rows))
    level = np.where(levels > 0, 1 / np.maximum(levels, 1), 0.0)[columns]
    shift = np.maximum(1 - np.abs(u) ** (1 / (index + 1)), level)
    direction = np.where(old < level, 1.0, np.where(old > 1 - level, -1.0, u))
    mutated = x.copy()
    mutated[rows, columns] = np.clip(old + np.copysign(shift, direction), 0.0, 1.0)
    return mutated
