"""Points of a front, each the best answer yet to its own goal, and the search for better ones.

Sizing is not convex: a front is made of stretches of several branches. A branch is found by a jump at
one station, and then followed from neighbour to neighbour for as long as it wins.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from paretodesk.core.algorithms.auto.descent import Descent
from paretodesk.core.algorithms.auto.goals import Goal, Point, Start, objectives_of
from paretodesk.core.arrays import scaled_to_unit

_REAL_GAIN = 1e-5
_NOTABLE_GAIN = 3e-4
_PATIENCE = 20
_PATIENCE_FOR_EACH_VALLEY = 4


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
    """Jumps until many in a row have failed. The more valleys it has met, the longer it goes on."""
    turn = last_gain = 0
    order = rng.permutation(len(stations))
    while affordable():
        valleys = sum(max(len(station.valleys) - 1, 0) for station in stations)
        if turn - last_gain >= _PATIENCE + _PATIENCE_FOR_EACH_VALLEY * min(valleys, len(descent.low)):
            return
        station = (
            ends[turn // 3 % len(ends)] if turn % 3 == 0 else stations[order[(turn - turn // 3) % len(order)]]
        )
        turn += 1
        if gain := station.attempt(descent, _jump(descent, station.point, rng)):
            follow(descent, stations, station)
            last_gain = turn if gain > _NOTABLE_GAIN else last_gain


def _jump(descent: Descent, point: Point, rng: np.random.Generator) -> Start:
    """Draws anything from a few of the sizes to all of them afresh."""
    anywhere = rng.uniform(descent.low, descent.high)
    count = max(2, round(len(anywhere) * rng.choice([0.1, 0.3, 1.0])))
    return Start(np.where(rng.permutation(len(anywhere)) < count, anywhere, point.y), {})
