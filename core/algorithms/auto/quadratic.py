"""Convex quadratic programs, as least-distance problems (Lawson and Hanson, 1974, chapter 23)."""

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtri
from scipy.optimize import nnls

from paretodesk.core.arrays import Bools, Floats

_SLACK = 1e-9
_LEAST_CURVATURE = 1e-7


class Unsolved(Exception):
    pass


def minimize_quadratic(
    hessian: Floats, gradient: Floats, rows: Floats, bounds: Floats, likely: Bools
) -> tuple[Floats, Floats]:
    """Minimizes d'Hd / 2 + g'd where rows @ d <= bounds. Returns d, and a multiplier for each row.

    Negative curvature counts as positive. The rows that are `likely` to bind are tried first, and
    the others join only if they are broken, since few of a truss's many limits ever matter.
    """
    root = _inverse_root(hessian)
    free_step = -root @ (gradient @ root)
    room = bounds - rows @ free_step
    target = np.zeros(len(gradient) + 1)
    target[-1] = -1.0
    working, step, multipliers = likely.copy(), free_step, np.zeros(len(rows))
    while True:
        if working.any():
            system = np.column_stack([rows[working] @ root, room[working]])
            lengths = np.sqrt(np.einsum("ij,ij->i", system, system)) + 1e-300
            try:
                shares, residual = nnls(system.T / lengths, target, maxiter=10 * len(system) + 50)
            except (RuntimeError, ValueError) as error:
                raise Unsolved from error
            if not residual > 1e-7:
                raise Unsolved
            multipliers[working] = found = shares / (lengths * residual**2)
            step = free_step - root @ (found @ system[:, :-1])
        excess = np.where(working, 0.0, rows @ step - bounds)
        broken = np.flatnonzero(excess > _SLACK)
        if not len(broken):
            return step, multipliers
        working[broken[np.argsort(-excess[broken], kind="stable")[: 2 * len(gradient)]]] = True


def _inverse_root(hessian: Floats) -> Floats:
    """R, such that R R' is the inverse of the Hessian made positive definite."""
    factor, indefinite = dpotrf(hessian + _LEAST_CURVATURE * np.eye(len(hessian)))
    if not indefinite:
        root: Floats = dtrtri(factor)[0]
        return root
    if not np.isfinite(hessian).all():
        raise Unsolved
    curvatures, directions = np.linalg.eigh(hessian)
    return np.asarray(directions / np.sqrt(np.abs(curvatures) + _LEAST_CURVATURE))
