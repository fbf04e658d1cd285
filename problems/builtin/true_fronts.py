"""The exact Pareto fronts of the test functions. None depends on the number of variables."""

from collections.abc import Callable
from functools import cache

import numpy as np

from paretodesk.core.arrays import Floats
from paretodesk.core.measures.reference import Reference

_ZDT3_STRETCHES = (
    (0.0, 0.0830015349),
    (0.1822287280, 0.2577623634),
    (0.4093136748, 0.4538821041),
    (0.6183967944, 0.6525117038),
    (0.8233317983, 0.8518328654),
)
"""Ranges of f1. Each ends at a local minimum of f2, and the next begins where f2 falls below that."""
_SURFACE_DIVISIONS = 150


@cache
def sch() -> Reference:
    return Reference.along(lambda x: (x**2, (x - 2) ** 2), [(0, 2)])


@cache
def mop2() -> Reference:
    return Reference.along(lambda t: (1 - np.exp(-((t + 1) ** 2)), 1 - np.exp(-((t - 1) ** 2))), [(-1, 1)])


@cache
def zdt1() -> Reference:
    """Traced by the root of f1, as ZDT3 is, because the curve is vertical at f1 = 0."""
    return Reference.along(lambda root: (root**2, 1 - root), [(0, 1)])


@cache
def zdt2(least_f1: float = 0.0) -> Reference:
    return Reference.along(lambda f1: (f1, 1 - f1**2), [(least_f1, 1)])


@cache
def zdt3() -> Reference:
    return Reference.along(
        lambda root: (root**2, 1 - root - root**2 * np.sin(10 * np.pi * root**2)),
        [(start**0.5, end**0.5) for start, end in _ZDT3_STRETCHES],
    )


@cache
def zdt6() -> Reference:
    x = np.arctan(9 * np.pi) / (6 * np.pi)  # Where f1 is least.
    return zdt2(1 - np.exp(-4 * x) * np.sin(6 * np.pi * x) ** 6)


@cache
def plane() -> Reference:
    """f1 + f2 + f3 = 1/2."""
    return Reference((_triangle() / 2,), exact_distances=_distances_to_plane)


@cache
def sphere() -> Reference:
    """The eighth of the unit sphere on which no objective is negative."""
    points = _triangle()
    return Reference(
        (points / np.linalg.norm(points, axis=1, keepdims=True),),
        exact_distances=lambda f: np.abs(np.linalg.norm(f, axis=1) - 1),
    )


@cache
def dtlz5() -> Reference:
    return Reference.along(lambda t: (np.cos(t) / 2**0.5, np.cos(t) / 2**0.5, np.sin(t)), [(0, np.pi / 2)])


TRUE_FRONTS: dict[str, Callable[[], Reference]] = {
    "sch": sch,
    "mop2": mop2,
    "zdt1": zdt1,
    "zdt2": zdt2,
    "zdt3": zdt3,
    "zdt4": zdt1,
    "zdt6": zdt6,
    "dtlz1": plane,
    "dtlz2": sphere,
    "dtlz3": sphere,
    "dtlz4": sphere,
    "dtlz5": dtlz5,
}


def _triangle() -> Floats:
    """An even lattice of the points whose three coordinates sum to 1."""
    first, second = np.triu_indices(_SURFACE_DIVISIONS + 1)
    return np.column_stack([first, second - first, _SURFACE_DIVISIONS - second]) / _SURFACE_DIVISIONS


def _distances_to_plane(f: Floats) -> Floats:
    """The nearest point of the triangle is f less a common amount, with negative values put at 0."""
    amounts = (np.sort(f)[:, ::-1].cumsum(axis=1) - 0.5) / np.arange(1, 4)
    distances: Floats = np.linalg.norm(np.minimum(f, amounts.max(axis=1, keepdims=True)), axis=1)
    return distances
