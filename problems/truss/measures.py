"""The numbers of a design that can be objectives or be limited."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from paretodesk.core.arrays import Floats, Ints
from paretodesk.core.errors import Fault, InputError, Place, listing, unknown_name
from paretodesk.problems import units
from paretodesk.problems.truss.model import Truss
from paretodesk.problems.truss.schema import DisplacementTable, TrussObjectiveTable
from paretodesk.problems.truss.solver import Response


class Measure(Protocol):
    @property
    def unit(self) -> str: ...

    def of(self, response: Response) -> Floats:
        """(designs,)"""


@dataclass(frozen=True, eq=False)
class Amount:
    """In proportion to the areas, as weight and volume are."""

    unit: str
    per_area: Floats

    def of(self, response: Response) -> Floats:
        # Not a matrix product, whose last digit would depend on the other designs of the batch.
        amount: Floats = (response.areas * self.per_area).sum(axis=1)
        return amount


@dataclass(frozen=True, eq=False)
class Displacement:
    """The largest component, or the longest vector, over some load cases, nodes and axes."""

    unit: str
    cases: Ints
    nodes: Ints
    axes: Ints
    resultant: bool

    def of(self, response: Response) -> Floats:
        largest: Floats = self._sizes(response).max(axis=(1, 2, 3))
        return largest

    def where(self, truss: Truss, response: Response) -> str:
        """For the first design."""
        sizes = self._sizes(response)[0]
        case, node, axis = np.unravel_index(sizes.argmax(), sizes.shape)
        direction = "" if self.resultant else f" in {truss.axes[self.axes[axis]]}"
        return f"node {truss.node_ids[self.nodes[node]]}{direction}{in_case(truss, int(self.cases[case]))}"

    def _sizes(self, response: Response) -> Floats:
        chosen = response.displacements[:, self.cases[:, None, None], self.nodes[:, None], self.axes]
        sizes: Floats = np.sqrt((chosen**2).sum(axis=3, keepdims=True)) if self.resultant else np.abs(chosen)
        return sizes


@dataclass(frozen=True)
class PeakStress:
    unit: str

    def of(self, response: Response) -> Floats:
        peak: Floats = np.abs(response.stresses).max(axis=(1, 2))
        return peak


def in_case(truss: Truss, case: int) -> str:
    return f", {truss.case_names[case]}" if len(truss.case_names) > 1 else ""


def displacement(truss: Truss, table: DisplacementTable, place: Place) -> Displacement:
    def positions(key: str, what: str, valid: Sequence[str]) -> Ints:
        named = getattr(table, key)
        known = {name: position for position, name in enumerate(valid)}
        if named is not None and not named:
            raise InputError(Fault((*place, key), f"is empty: name a {what}, or leave it out to mean all"))
        for name in named or ():
            if name not in known:
                raise InputError(Fault((*place, key), unknown_name(what, name, valid)))
        return np.array([known[name] for name in named or valid], dtype=np.intp)

    if table.cases is not None and table.load_cases is not None:
        raise InputError(Fault((*place, "load_cases"), "give load_cases or cases, not both"))
    axes = [truss.axes.index(axis) for axis in table.directions or truss.axes if axis in truss.axes]
    if not axes:
        raise InputError(Fault((*place, "directions"), "a plane truss has only the directions x and y"))
    return Displacement(
        truss.units.label(units.LENGTH),
        positions("load_cases" if table.cases is None else "cases", "load case", truss.case_names),
        positions("nodes", "node", truss.node_ids),
        np.array(axes, dtype=np.intp),
        table.resultant,
    )


def _weight(truss: Truss) -> Amount:
    if truss.group_weights is None:
        lacking = dict.fromkeys(group.material for group in truss.groups if group.unit_weight is None)
        raise ValueError(f"the weight needs a unit_weight or a density for {listing(lacking)}")
    return Amount(truss.units.label(units.FORCE), truss.group_weights)


WHOLE_TRUSS_MEASURES: dict[str, Callable[[Truss], Measure]] = {
    "weight": _weight,
    "volume": lambda truss: Amount(truss.units.label(units.VOLUME), truss.group_lengths),
    "stress": lambda truss: PeakStress(truss.units.label(units.STRESS)),
}
"""Each raises ValueError if the truss lacks what it needs."""

MEASURE_NAMES = (*WHOLE_TRUSS_MEASURES, "displacement")


def objective_measure(truss: Truss, table: TrussObjectiveTable, place: Place) -> Measure:
    subject = table.subject.lower()
    if subject == "displacement":
        return displacement(truss, table, place)
    if subject not in WHOLE_TRUSS_MEASURES:
        raise InputError(Fault((*place, table.goal), unknown_name("quantity", table.subject, MEASURE_NAMES)))
    for key in DisplacementTable.model_fields:
        if getattr(table, key):
            raise InputError(Fault((*place, key), f"applies to a displacement, not to the {subject}"))
    try:
        return WHOLE_TRUSS_MEASURES[subject](truss)
    except ValueError as error:
        raise InputError(Fault((*place, table.goal), str(error))) from None
