"""Points of a front, each the best answer yet to its own goal, and the search for better ones.

Sizing is not convex: a front is made of stretches of several branches. A branch is found by a jump at
one station, and then followed from neighbour to neighbour for as long as it wins.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from paretodesk.core.algorithms.auto.descent import Descent
from paretodesk.core.algorithms.auto.goals import Goal, Point, Start, objectives_of
from paretodesk.core.arrays import scaled_to_unit

_REAL_GAIN = 1e-5
_NOTABLE_GAIN = 1e-4
_PATIENCE = 12
_PATIENCE_FOR_EACH_STATION = 3
_PATIENCE_FOR_EACH_VALLEY = 20
_PATIENCE_FOR_EACH_VARIABLE = 1.5


@dataclass(eq=False)
class Station:
    goal: Goal
    point: Point
    valleys: list[Point] = field(default_factory=list)
    """The local optima met so far."""

    def attempt(self, descent: Descent, start: Start) -> float:
        """Keeps the better answer. Returns the cost that was saved, if that is more than rounding."""
        before = self.point
        found = descent.solve(self.goal, start, self.valleys or [before])
        if found is None:
            return 0.0
        self.valleys = self.valleys or [before]
        if all(
            found.beats(old, self.goal, _REAL_GAIN) or old.beats(found, self.goal, _REAL_GAIN)
            for old in self.valleys
        ):
            self.valleys.append(found)
        if not found.beats(before, self.goal, _REAL_GAIN):
            return 0.0
        self.point = found
        return before.miss or self.goal.cost(before.f) - self.goal.cost(found.f)


def follow(descent: Descent, stations: list[Station], improved: Station) -> None:
    """Offers a station's design to its neighbours, and theirs in turn where it wins."""
    count = len(improved.point.f)
    points = scaled_to_unit(objectives_of([station.point for station in stations], descent.signs))
    waiting = [stations.index(improved)]
    while waiting:
        row = waiting.pop()
        if count == 2:
            near = [other for other in (row - 1, row + 1) if 0 <= other < len(stations)]
        else:
            near = np.argsort(((points - points[row]) ** 2).sum(axis=1), kind="stable")[
                1 : count + 2
            ].tolist()
        waiting += [other for other in near if stations[other].attempt(descent, stations[row].point)]


def explore(
    descent: Descent,
    stations: list[Station],
    ends: list[Station],
    rng: np.random.Generator,
    affordable: Callable[[], bool],
) -> None:
    """Jumps at each end, and in the middle, until many in a row have failed there.

    The ends get most, since a branch that wins anywhere is most often found at one of them.
    """
    middle = [stations[row] for row in rng.permutation(len(stations)) if stations[row] not in ends]
    regions = [[end] for end in ends] + [middle] * bool(middle)
    last_gains, turn = [0] * len(regions), 0
    while hopeful := [
        row for row, region in enumerate(regions) if turn - last_gains[row] < _patience(region)
    ]:
        for row in hopeful:
            if not affordable():
                return
            station = regions[row][turn % len(regions[row])]
            if gain := station.attempt(descent, _jump(descent, station.point, rng)):
                follow(descent, stations, station)
                last_gains[row] = turn if gain > _NOTABLE_GAIN else last_gains[row]
        turn += 1


def _patience(region: list[Station]) -> float:
    """Where several valleys have been met, more are likely."""
    valleys = sum(max(len(station.valleys) - 1, 0) for station in region)
    most = max(_PATIENCE_FOR_EACH_VARIABLE * len(region[0].point.y), 2 * _PATIENCE_FOR_EACH_VALLEY)
    earned = _PATIENCE + min(_PATIENCE_FOR_EACH_VALLEY * valleys, most) / math.sqrt(len(region))
    return max(earned, _PATIENCE_FOR_EACH_STATION * len(region))


def _jump(descent: Descent, point: Point, rng: np.random.Generator) -> Start:
    """Draws anything from a few of the sizes to all of them afresh, with many at a bound."""
    shares = rng.uniform(-0.3, 1.3, len(point.y)).clip(0.0, 1.0)
    anywhere = descent.low + shares * (descent.high - descent.low)
    count = max(2, round(len(anywhere) * rng.choice([0.15, 0.4, 1.0, 1.0])))
    return Start(np.where(rng.permutation(len(anywhere)) < count, anywhere, point.y), {})
