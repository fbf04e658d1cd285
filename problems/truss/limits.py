"""The limits that a design must meet in every load case."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from paretodesk.core.arrays import Floats
from paretodesk.core.problem import INEQUALITY_TOLERANCE, LimitCheck
from paretodesk.problems import units
from paretodesk.problems.truss.measures import Displacement, displacement, in_case
from paretodesk.problems.truss.model import Truss
from paretodesk.problems.truss.schema import LimitsTable
from paretodesk.problems.truss.solver import Response


class MemberCheck(Protocol):
    @property
    def name(self) -> str: ...

    def usage(self, stresses: Floats, areas: Floats) -> Floats:
        """Each member's utilisation, 1 at its limit, from its own stress and area alone.

        The last dimension of both is the members.
        """

    def worded(self, usage: float) -> tuple[float, float, str]:
        """The value, the limit and their unit."""


@dataclass(frozen=True)
class StressLimit:
    limit: float
    unit: str
    name: str = "stress"

    def usage(self, stresses: Floats, areas: Floats) -> Floats:
        return np.abs(stresses) / self.limit

    def worded(self, usage: float) -> tuple[float, float, str]:
        return usage * self.limit, self.limit, self.unit


@dataclass(frozen=True)
class DisplacementLimit:
    name: str
    measure: Displacement
    limit: float


class Limits:
    """Gives the engine a constraint for the members of each group, and one for each displacement limit."""

    def __init__(self, truss: Truss, table: LimitsTable) -> None:
        self._truss = truss
        self.member_checks: list[MemberCheck] = []
        if table.stress:
            self.member_checks.append(StressLimit(table.stress, truss.units.label(units.STRESS)))
        self.displacements = [
            DisplacementLimit(
                f"displacement {row + 1}" if len(table.displacement) > 1 else "displacement",
                displacement(truss, limit, ("limits", "displacement", row)),
                limit.max,
            )
            for row, limit in enumerate(table.displacement)
        ]
        self._by_group = np.argsort(truss.group_of, kind="stable")
        checked, self._group_starts = np.unique(truss.group_of[self._by_group], return_index=True)
        self.names = [f"members of {truss.groups[group].name}" for group in checked if self.member_checks]
        self.names += [limit.name for limit in self.displacements]

    def member_usage(self, response: Response) -> Floats:
        """(checks, designs, cases, members)"""
        areas = response.areas[:, None, self._truss.group_of]
        usage = [check.usage(response.stresses, areas) for check in self.member_checks]
        return np.array(usage).reshape(-1, *response.stresses.shape)

    def excess(self, response: Response) -> Floats:
        """(designs, constraints)"""
        usage = [np.empty((len(response.areas), 0))]
        if self.member_checks:
            worst = self.member_usage(response).max(axis=(0, 2))
            usage.append(np.maximum.reduceat(worst[:, self._by_group], self._group_starts, axis=1))
        usage += [limit.measure.of(response)[:, None] / limit.limit for limit in self.displacements]
        return np.hstack(usage) - 1

    def checks(self, response: Response) -> tuple[LimitCheck, ...]:
        """For one design: each limit, at the place where it is nearest to being broken."""
        truss, found = self._truss, []
        for check, usage in zip(self.member_checks, self.member_usage(response)[:, 0], strict=True):
            case, member = divmod(int(usage.argmax()), usage.shape[1])
            where = f"member {truss.member_ids[member]}{in_case(truss, case)}"
            found.append(_check(check.name, *check.worded(float(usage.max())), where))
        for limit in self.displacements:
            value, where = float(limit.measure.of(response)[0]), limit.measure.where(truss, response)
            found.append(_check(limit.name, value, limit.limit, limit.measure.unit, where))
        return tuple(found)


def _check(name: str, value: float, limit: float, unit: str, where: str) -> LimitCheck:
    return LimitCheck(name, value, "<=", limit, value / limit - 1 <= INEQUALITY_TOLERANCE, unit, where)
