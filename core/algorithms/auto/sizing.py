"""The method for problems that give derivatives, as trusses do."""

import numpy as np

from paretodesk.core.algorithms.auto.descent import Descent
from paretodesk.core.algorithms.auto.evolution import evolve
from paretodesk.core.algorithms.auto.stations import objectives_of
from paretodesk.core.algorithms.auto.sweep import Sweep
from paretodesk.core.arrays import Floats, Ints, scaled_to_unit
from paretodesk.core.derivatives import Expansion, SmoothModel
from paretodesk.core.search import Search
from paretodesk.core.thinning import ends_of, evenly_spread

TRACED = "Traced the whole front"

_SAME_POINT = 1e-4
_MOST_STALLED = 0.2


def size(search: Search, model: SmoothModel) -> str:
    variables = search.problem.variables
    low, high = np.array([(variable.low, variable.high) for variable in variables]).T
    floor, ceiling = np.log(low), np.log(high)

    def expand(y: Floats) -> Expansion | None:
        x = (np.exp(y) - low) / np.where(high > low, high - low, 1.0)
        design, expansion = search.expand(
            model, np.where(y <= floor + 1e-9, 0.0, np.where(y >= ceiling - 1e-9, 1.0, x))
        )
        return expansion if np.isfinite(design.violation[0]) else None

    descent = Descent(expand, model.owners, search.problem.signs, floor, ceiling)
    sweep = Sweep(descent, search.rng, lambda: search.budget - search.evaluations)
    general_pick = search.pick
    search.pick = lambda f, count: _nearest_stations(sweep, descent.signs, f, count)
    sweep.trace(search.designs)
    points = sweep.points
    if points and sum(not point.settled for point in points) <= _MOST_STALLED * len(points):
        return TRACED
    search.note += " It stalled, so differential evolution took over."
    search.pick = general_pick
    return evolve(search)


def _nearest_stations(sweep: Sweep, signs: Floats, f: Floats, count: int) -> Ints:
    """The archive also holds the steps on the way to each station, which are not quite on the front."""
    if not (points := sweep.points) or not len(f):
        return evenly_spread(f, count)
    scaled = scaled_to_unit(f)
    wanted = scaled_to_unit(objectives_of(points, signs), f)
    rows = np.array([((scaled - point) ** 2).sum(axis=1).argmin() for point in wanted])
    for end in ends_of(f):
        twins = np.isclose(f[rows], f[end], rtol=_SAME_POINT * 100, atol=0).all(axis=1)
        nearest = ((scaled[rows] - scaled[end]) ** 2).sum(axis=1).argmin()
        if not twins[nearest]:
            rows = np.append(rows, end)
    rows = np.unique(rows)
    return rows[evenly_spread(f[rows], count)]
