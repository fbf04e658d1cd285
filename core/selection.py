"""Ways to choose among evaluated designs."""

import numpy as np

from paretodesk.core.arrays import Floats, Ints
from paretodesk.core.dominance import front_numbers
from paretodesk.core.population import Population


def crowding_distances(f: Floats, fronts: Ints) -> Floats:
    """Each design's room within its own front (Deb et al., 2002). The ends of a front have infinite room."""
    distance = np.zeros(len(f))
    for column in f.T:
        order = np.lexsort((column, fronts))
        values = column[order]
        first = np.flatnonzero(np.diff(fronts[order], prepend=-1))
        last = np.append(first[1:], len(f)) - 1
        span = np.repeat(values[last] - values[first], last - first + 1)
        room = np.zeros(len(f))
        room[1:-1] = values[2:] - values[:-2]
        room /= np.where(span > 0, span, np.inf)
        room[first] = room[last] = np.inf
        distance[order] += room
    return distance


def best_by_front_and_crowding(population: Population, count: int) -> Population:
    """The `count` best, best first: by front, then by crowding distance."""
    fronts = front_numbers(population)
    return population[np.lexsort((-crowding_distances(population.f, fronts), fronts))[:count]]


def tournament_winners(rng: np.random.Generator, size: int, count: int) -> Ints:
    """Winners of `count` binary tournaments in a population of `size` that is sorted best first."""
    winners: Ints = rng.integers(size, size=(2, count), dtype=np.intp).min(axis=0)
    return winners
