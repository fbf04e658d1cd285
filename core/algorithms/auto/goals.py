"""What one descent aims for, where it starts, and what it finds."""

from dataclasses import dataclass

import numpy as np

from paretodesk.core.arrays import Floats

_TIE_BREAK = 1e-4
"""The weight of the other objectives, so that of equal designs the better on those is taken."""
_END_TIE_BREAK = 1e-3
"""Larger, or an end would trail off where much weight buys a millionth of the displacement."""
_PRECISION = 3e-6
_END_PRECISION = 5e-8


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


def goal_at_end(weights: Floats) -> Goal:
    """To minimize the objectives whose weight is not 0."""
    return Goal(np.maximum(weights, _END_TIE_BREAK), _END_PRECISION)


def goal_through(objectives: Floats, span: Floats, signs: Floats) -> Goal:
    """To go as far as can be along the diagonal through these objectives, each scaled to its `span`."""
    sizes = np.abs(objectives) + np.finfo(float).tiny ** 0.5
    along = span / sizes
    return Goal(
        np.full(len(signs), _TIE_BREAK),
        _PRECISION,
        signs * np.log(sizes),
        np.maximum(along / along.max(), 1e-9),
    )


def objectives_of(points: list[Point], signs: Floats) -> Floats:
    """As the archive has them."""
    objectives: Floats = signs * np.exp(signs * np.array([point.f for point in points]))
    return objectives
