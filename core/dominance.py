"""Pareto dominance under Deb's rule: feasible beats infeasible, and a smaller violation beats a larger."""

import moocore
import numpy as np

from paretodesk.core.arrays import Bools, Floats, Ints
from paretodesk.core.population import Population


def nondominated(f: Floats) -> Bools:
    """Marks the rows that no other dominates. Of equal rows, it marks only the first."""
    if len(f) == 0 or f.shape[1] == 1:
        first_best: Bools = np.arange(len(f)) == (f.argmin() if len(f) else 0)
        return first_best
    marks: Bools = moocore.is_nondominated(f)
    return marks


def front_numbers(population: Population) -> Ints:
    """Non-dominated sorting: 0 for the best front. Infeasible designs follow in order of violation."""
    feasible = population.feasible
    numbers = np.zeros(len(population), dtype=np.intp)
    if feasible.any():
        f = population.f[feasible]
        numbers[feasible] = moocore.pareto_rank(f) if f.shape[1] > 1 else _dense_ranks(f[:, 0])
    if not feasible.all():
        first = numbers.max() + 1 if feasible.any() else 0
        numbers[~feasible] = first + _dense_ranks(population.violation[~feasible])
    return numbers


def _dense_ranks(values: Floats) -> Ints:
    return np.unique(values, return_inverse=True)[1]
