"""From what a user types to a decision."""

from collections.abc import Sequence
from dataclasses import replace

from paretodesk.core.decision.alternatives import Alternatives
from paretodesk.core.decision.outcome import criteria_of
from paretodesk.core.decision.preferences import Criterion, Decision, Limit
from paretodesk.core.decision.ranking import shares_of
from paretodesk.core.errors import InputError, listing
from paretodesk.problems.files.alternatives import column_called


def amended(
    saved: Decision,
    alternatives: Alternatives,
    weights: Sequence[float] | None = None,
    method: str | None = None,
    criteria: Sequence[str] = (),
    maximize: Sequence[str] = (),
    limits: Sequence[str] = (),
) -> Decision:
    """The saved decision, with what is given in place of its parts. Names must be those of columns."""
    chosen = criteria_of(alternatives, saved)
    if criteria:
        own = {criterion.name: criterion for criterion in chosen}
        chosen = tuple(own.get(c.name, c) for c in (column_called(alternatives, name) for name in criteria))
    elif weights is not None and len(chosen) != len(weights) == len(alternatives.objectives):
        chosen = alternatives.objectives
    names = [criterion.name for criterion in chosen]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"the criterion '{repeated[0]}' is named twice")
    maximized = [column_called(alternatives, name).name for name in maximize]
    if strays := [name for name in maximized if name not in names]:
        cause = f"'{strays[0]}' cannot be maximized, since it is not among the criteria: {listing(names)}"
        raise InputError(cause)
    if weights is not None:
        saved = replace(saved, weights=dict(zip(names, shares_of(chosen, weights).tolist(), strict=True)))
    given = [replace(new, name=column_called(alternatives, new.name).name) for new in map(Limit.read, limits)]
    return replace(
        saved,
        method=saved.method if method is None else method.strip().lower(),
        criteria=tuple(Criterion(c.name, c.maximize or c.name in maximized) for c in chosen),
        limits=tuple(given) or saved.limits,
    )
