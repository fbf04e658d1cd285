"""Measures of a front, as functions of (designs, objectives) arrays in which every objective is minimized.

The papers are cited in docs/comparing.md.
"""

import moocore
import numpy as np

from paretodesk.core.arrays import Floats, scaled_to_unit

HYPERVOLUME_CORNER = 1.1
_MOST_OBJECTIVES_FOR_EXACT_VOLUME = 5


def mean_distance(distances: Floats) -> float:
    """Generational distance as most libraries have it: sum(d) / n."""
    return float(distances.mean())


def root_sum_distance(distances: Floats) -> float:
    """Generational distance of Ranjbar et al. (16), and Kaveh and Bakhshpoori (9): sqrt(sum(d^2)) / n."""
    return float(np.linalg.norm(distances) / len(distances))


def root_mean_distance(distances: Floats) -> float:
    """Generational distance of Kaveh and Mahdavi (11): sqrt(sum(d^2) / n)."""
    return float(np.sqrt(np.mean(distances**2)))


def squared_error(distances: Floats) -> float:
    """Kaveh and Bakhshpoori (8): sum(d^2)."""
    return float(distances @ distances)


def nearest_distances(points: Floats, targets: Floats) -> Floats:
    """From each point to the nearest target."""
    from scipy.spatial import KDTree

    return np.asarray(KDTree(targets).query(points)[0], dtype=float)


def igd(front: Floats, reference: Floats) -> float:
    """Inverted generational distance: the mean distance from a reference point to the nearest design."""
    return float(moocore.igd(front, reference))


def igd_plus(front: Floats, reference: Floats) -> float:
    """As `igd`, counting only the objectives on which the design is worse (Ishibuchi et al., 2015)."""
    return float(moocore.igd_plus(front, reference))


def hypervolume(front: Floats, corner: Floats) -> float:
    """The volume that the front dominates, up to `corner`. An estimate beyond five objectives."""
    inside = front[(front < corner).all(axis=1)]
    if len(inside) == 0:
        return 0.0
    if front.shape[1] == 1:
        return float(corner[0] - inside.min())
    if front.shape[1] > _MOST_OBJECTIVES_FOR_EXACT_VOLUME:
        return float(moocore.hv_approx(inside, ref=corner, nsamples=50_000))
    return float(moocore.hypervolume(inside, ref=corner))


def scaled_hypervolume(front: Floats, reference: Floats, corner: float = HYPERVOLUME_CORNER) -> float:
    """Hypervolume, with each objective scaled so that the reference front runs from 0 to 1."""
    return hypervolume(scaled_to_unit(front, reference), np.full(reference.shape[1], corner))


def relative_hypervolume(front: Floats, reference: Floats, corner: float = HYPERVOLUME_CORNER) -> float:
    """The front's scaled hypervolume as a share of the reference front's."""
    return scaled_hypervolume(front, reference, corner) / scaled_hypervolume(reference, reference, corner)


def spacing(front: Floats) -> float:
    """Schott's, as in Ranjbar et al. (18): the sample deviation of city-block gaps to the nearest design."""
    return float(np.std(_gaps(front, norm=1), ddof=1)) if len(front) > 1 else np.nan


def euclidean_spacing(front: Floats) -> float:
    """Kaveh and Mahdavi (12): the population deviation of straight-line gaps to the nearest design."""
    return float(np.std(_gaps(front, norm=2))) if len(front) > 1 else np.nan


def maximum_spread(front: Floats, reference: Floats) -> float:
    """The root mean square of the share of each objective's reference range that the front overlaps.

    A range that is missed altogether counts as 0. The printed formula squares the gap, and so rewards it.
    """
    low, high = reference.min(axis=0), reference.max(axis=0)
    overlap = np.minimum(front.max(axis=0), high) - np.maximum(front.min(axis=0), low)
    shares = np.divide(overlap.clip(0), high - low, out=(overlap >= 0).astype(float), where=high > low)
    return float(np.sqrt(np.mean(shares**2)))


def diversity(front: Floats) -> float:
    """The diagonal of the front's bounding box."""
    return float(np.linalg.norm(np.ptp(front, axis=0)))


def mean_ideal_distance(front: Floats, ideal: Floats | float = 0.0) -> float:
    return float(np.linalg.norm(front - ideal, axis=1).mean())


def coverage(front: Floats, other: Floats) -> float:
    """The share of `other` that a design of `front` dominates or equals: Ranjbar et al. (20)."""
    if len(other) == 0:
        return np.nan
    covered = np.zeros(len(other), dtype=bool)
    for design in front:
        covered |= (design <= other).all(axis=1)
    return float(covered.mean())


def _gaps(front: Floats, norm: int) -> Floats:
    from scipy.spatial import KDTree

    return np.asarray(KDTree(front).query(front, k=2, p=norm)[0], dtype=float)[:, 1]
