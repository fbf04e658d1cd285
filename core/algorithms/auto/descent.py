"""Newton's method for one point of a front: sequential quadratic programming in logarithms.

With exact second derivatives, it takes two or three analyses from a neighbouring point.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from paretodesk.core.algorithms.auto.quadratic import Unsolved, minimize_quadratic
from paretodesk.core.arrays import Floats, Ints
from paretodesk.core.derivatives import Expansion
from paretodesk.core.problem import INEQUALITY_TOLERANCE

_WATCHED = 1.5
"""Pieces further than this below their limit, or below the largest of their objective, are left out."""
_PENALTY = 100.0
_STIFFENING = 3.0
_LONGEST_STEP = 1.5
_SHORTEST_STEP = 1e-7
_MOST_STEPS = 60
_SAME_VALLEY = 0.1


@dataclass(frozen=True, eq=False)
class Goal:
    """To minimize weights @ f + max((f - through) / along), where f are the objectives' logarithms.

    The second term, if it is there, draws the design to where a line meets the front (Pascoletti and
    Serafini, 1984).
    """

    weights: Floats
    precision: float
    """Of the cost. Steps close in on a limit from outside, so they also aim this far inside."""
    through: Floats | None = None
    along: Floats | None = None

    def cost(self, f: Floats) -> float:
        beyond = (
            0.0 if self.through is None or self.along is None else ((f - self.through) / self.along).max()
        )
        return float(self.weights @ f + beyond)


@dataclass(frozen=True, eq=False)
class Start:
    y: Floats
    """The logarithms of the sizes."""
    multipliers: dict[int, float]
    """Of the pieces that are expected to bind."""


@dataclass(frozen=True, eq=False)
class Point(Start):
    f: Floats
    """The logarithms of the objectives, with their signs turned where they are maximized."""
    miss: float
    """The level of the worst limit, or 0 if all are met."""
    settled: bool

    def beats(self, other: "Point", goal: Goal, by: float = 0.0) -> bool:
        if self.miss or other.miss:
            return self.miss < other.miss * (1 - 1e-3)
        return goal.cost(self.f) < goal.cost(other.f) - by


@dataclass(frozen=True, eq=False)
class _Step:
    move: Floats
    cost: float
    miss: float
    """The cost and the miss that the slopes predict after the move."""
    multipliers: dict[int, float]
    price: float
    """What a unit of miss is worth in cost."""


class Descent:
    def __init__(
        self,
        expand: Callable[[Floats], Expansion | None],
        owners: Ints,
        signs: Floats,
        low: Floats,
        high: Floats,
    ) -> None:
        """`expand` analyses the design with these logarithms of sizes, and gives None if that fails."""
        self._expand, self._owners, self.signs = expand, owners, signs
        self.low, self.high = low, high
        self._pieces = [np.flatnonzero(owners == owner) for owner in range(len(signs) + 1)]
        self._signs_of_pieces = np.append(signs, 1.0)[owners]

    def solve(self, goal: Goal, start: Start, known: Sequence[Point] = ()) -> Point | None:
        """The best design met on the way. It gives up on nearing one of the `known` answers.

        Every step is taken, even a bad one, since turning back costs an analysis too. A bad one
        shortens the next.
        """
        y, multipliers = start.y, start.multipliers
        best: Point | None = None
        last: tuple[Point, _Step] | None = None
        reach = _LONGEST_STEP
        for _ in range(_MOST_STEPS):
            if (expansion := self._expand(y)) is None:
                break
            tops = np.array([expansion.levels[pieces].max(initial=-700.0) for pieces in self._pieces])
            feasible = expansion.evaluation.excess.max(initial=0.0) <= INEQUALITY_TOLERANCE
            miss = 0.0 if feasible else max(float(tops[-1]), INEQUALITY_TOLERANCE)
            here = Point(y, multipliers, tops[:-1] * self.signs, miss, settled=False)
            if best is None or here.beats(best, goal):
                best = here
            cost = goal.cost(here.f)
            if last:
                before, step = last
                merit = goal.cost(before.f) + step.price * before.miss
                hoped = merit - step.cost - step.price * step.miss
                length = float(np.abs(step.move).max())
                if (
                    abs(hoped) < goal.precision * 10
                    and abs(cost - step.cost) < goal.precision
                    and miss <= step.miss * 1.001
                    and length < reach * 0.99
                ):
                    return _settled(best, multipliers)
                gained = merit - cost - step.price * miss
                if gained < 0.1 * hoped:
                    reach = min(reach, max(length, reach / 8)) / 2
                elif gained > 0.5 * hoped:
                    reach = min(max(reach, 2 * length), _LONGEST_STEP)
                if reach < _SHORTEST_STEP:
                    break
            try:
                step = self._step(goal, here, expansion, tops, reach)
            except Unsolved:
                break
            if abs(cost - step.cost) < goal.precision and miss <= step.miss * 1.001:
                return _settled(best, step.multipliers)
            y, multipliers, last = np.clip(y + step.move, self.low, self.high), step.multipliers, (here, step)
            for point in known:
                if np.abs(y - point.y).max() < _SAME_VALLEY:
                    return point
        return best

    def _step(self, goal: Goal, here: Point, expansion: Expansion, tops: Floats, reach: float) -> _Step:
        """The unknowns are the move, the change of each objective, the miss, and the goal's second term."""
        size, count = len(here.y), len(here.f)
        pieces, weights = self._watched(goal, here, expansion, tops)
        owners, signs = self._owners[pieces], self._signs_of_pieces[pieces]
        slopes = expansion.slopes(pieces) * signs[:, None]
        room = (np.append(tops[:-1], -goal.precision)[owners] - expansion.levels[pieces]) * signs

        width = size + count + 2
        rows = np.zeros((len(pieces) + count + 2 * width, width))
        rows[: len(pieces), :size] = slopes
        rows[np.arange(len(pieces)), size + owners] = -1.0
        line = rows[len(pieces) : len(pieces) + count]
        gradient = np.concatenate([np.zeros(size), goal.weights, [_PENALTY, 0.0]])
        line_room = np.ones(count)
        if goal.through is not None and goal.along is not None:
            beyond = (here.f - goal.through) / goal.along
            line[:, size:-2], line[:, -1], line_room = np.diag(1 / goal.along), -1.0, beyond.max() - beyond
            gradient[-1] = 1.0
        rows[-2 * width : -width], rows[-width:] = np.eye(width), -np.eye(width)
        # No objective can fall by more than all of itself: this makes it Newton's step where one reaches 0.
        up = np.concatenate([np.minimum(self.high - here.y, reach), np.full(count + 2, 1e3)])
        down = np.concatenate([np.minimum(here.y - self.low, reach), np.ones(count), [0.0, 1e3]])

        binding = np.flatnonzero(weights)
        hessian = np.zeros((width, width))
        hessian[:size, :size] = expansion.curvature(pieces[binding], (weights * signs)[binding])
        pull = weights @ slopes
        held = np.flatnonzero(((up[:size] < 1e-9) & (pull <= 0)) | ((down[:size] < 1e-9) & (pull >= 0)))
        diagonal = np.abs(hessian[held, held])
        hessian[held], hessian[:, held] = 0.0, 0.0
        hessian[held, held] = diagonal
        rest = np.arange(size, width)
        hessian[rest, rest] = np.concatenate([0.1 * goal.weights + 1e-6, [_PENALTY, 0.1]])
        # Curvature across the binding pieces leaves the step as it is, and hides most that is negative.
        stiff = rows[binding].T * (_STIFFENING * weights[binding] * (np.abs(room[binding]) < 0.1))
        hessian += stiff @ rows[binding]
        gradient -= stiff @ room[binding]

        likely = np.concatenate([(weights > 0) | (room < 1e-3), line.any(axis=1), up < 0.05, down < 0.05])
        unknowns, found = minimize_quadratic(
            hessian, gradient, rows, np.concatenate([room, line_room, up, down]), likely
        )
        found = found[: len(pieces)]
        binding = np.flatnonzero(found)
        return _Step(
            unknowns[:size],
            goal.cost(here.f + unknowns[size:-2]),
            float(unknowns[-2]) if unknowns[-2] > 2 * goal.precision else 0.0,
            dict(zip(pieces[binding].tolist(), found[binding].tolist(), strict=True)),
            1.2 * float(found[owners == count].sum()) + 0.01,
        )

    def _watched(self, goal: Goal, here: Point, expansion: Expansion, tops: Floats) -> tuple[Ints, Floats]:
        """The pieces that may bind, and the multiplier that each is expected to have."""
        levels = expansion.levels
        # Raising any one piece raises a maximized objective, so only its largest is followed.
        floors = np.append(tops[:-1] - _WATCHED * (self.signs > 0), -_WATCHED)
        weights = np.zeros(len(levels))
        if here.multipliers:
            weights[list(here.multipliers)] = list(here.multipliers.values())
        else:
            shares = goal.weights + (0.0 if goal.along is None else 1 / goal.along / len(here.f))
            for pieces, share in zip(self._pieces, shares, strict=False):
                weights[pieces[levels[pieces].argmax()]] = share
        watched = np.flatnonzero(levels >= floors[self._owners])
        return watched, weights[watched]


def _settled(point: Point, multipliers: dict[int, float]) -> Point:
    return Point(point.y, multipliers, point.f, point.miss, settled=True)
