"""From criteria and weights to scores and ranks, by any method."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from paretodesk.core.arrays import Floats, Ints
from paretodesk.core.decision.mtdm import geometric_mean, tournament_scores
from paretodesk.core.errors import InputError, listing, unknown_name
from paretodesk.core.problem import Objective
from paretodesk.core.wording import counted

DEFAULT_METHOD = "mtdm"

METHODS: dict[str, Callable[[Floats, Floats, Floats], Floats]] = {
    "mtdm": lambda costs, tournament, weights: geometric_mean(tournament, weights),
}
"""Each scores alternatives, higher being better, on criteria that vary and have a positive weight."""

_TIE = 1e-12


@dataclass(frozen=True, eq=False)
class Ranking:
    """Arrays have a row for each alternative, in the order given."""

    scores: Floats
    ranks: Ints
    """1 is best. Equal scores share a rank, and the next rank skips as many."""
    order: Ints
    """The rows from best to worst; rows of one rank keep their order."""
    tournament: Floats
    weights: Floats
    """As given, scaled to sum to 1."""
    notes: tuple[str, ...]

    @property
    def best(self) -> int:
        return int(self.order[0])


def rank(
    values: Floats, criteria: Sequence[Objective], weights: Sequence[float], method: str = DEFAULT_METHOD
) -> Ranking:
    """Ranks the rows of `values`, which has a column for each criterion."""
    if method not in METHODS:
        raise InputError(unknown_name("ranking method", method, METHODS))
    shares = _shares(criteria, weights)
    if not len(values):
        raise InputError("there is nothing to rank")
    costs = np.asfortranarray(values) * [-1.0 if criterion.maximize else 1.0 for criterion in criteria]
    tournament = tournament_scores(costs)
    varies = (costs != costs[0]).any(axis=0)
    used = varies & (shares > 0)
    scores = np.ones(len(costs))
    if used.any():
        scores = METHODS[method](costs[:, used], tournament[:, used], shares[used] / shares[used].sum())
    notes = [
        f"'{criterion.name}' is the same for every design, so it is left out."
        for criterion, left_out in zip(criteria, ~varies & (shares > 0), strict=True)
        if left_out and len(costs) > 1
    ]
    if len(costs) > 1 and not scores.any():
        notes.append("Every design is the worst on some criterion, so all score 0 and share first place.")
    ranks, order = _ranks(scores)
    return Ranking(scores, ranks, order, tournament, shares, tuple(notes))


def _shares(criteria: Sequence[Objective], weights: Sequence[float]) -> Floats:
    if len(weights) != len(criteria):
        amount = "few" if len(weights) < len(criteria) else "many"
        names = listing(criterion.name for criterion in criteria)
        raise InputError(f"too {amount} weights: {counted(len(weights), 'weight')} for the criteria {names}")
    for criterion, weight in zip(criteria, weights, strict=True):
        if not 0 <= weight < np.inf:
            fault = "negative" if weight < 0 else "not a finite number"
            raise InputError(f"the weight of '{criterion.name}' is {fault} ({weight:g})")
    if not any(weights):
        raise InputError("all weights are 0: give at least one criterion some weight")
    relative = np.array(weights, dtype=float) / max(weights)
    shares: Floats = relative / relative.sum()
    return shares


def _ranks(scores: Floats) -> tuple[Ints, Ints]:
    order = np.argsort(-scores)
    ordered = scores[order]
    place = np.arange(len(scores))
    place[1:] *= ordered[:-1] - ordered[1:] > _TIE
    place = np.maximum.accumulate(place)
    ranks = np.empty_like(place)
    ranks[order] = place + 1
    # Nearly sorted already, which the stable sort is quick at.
    return ranks, order[np.argsort(place * len(scores) + order, kind="stable")]
