"""What the engine needs to know of a problem."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from paretodesk.core.arrays import Floats
from paretodesk.core.errors import Fault
from paretodesk.core.model import Log, Model
from paretodesk.core.variables import Variable
from paretodesk.core.wording import RELATIONS, with_unit

if TYPE_CHECKING:
    from paretodesk.core.derivatives import SmoothModel

INEQUALITY_TOLERANCE = 1e-9
"""Forgives rounding, so that 0.1 + 0.2 <= 0.3 holds."""
EQUALITY_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Objective:
    name: str
    unit: str = ""
    maximize: bool = False


@dataclass(frozen=True)
class Constraint:
    name: str
    equality: bool = False


@dataclass(frozen=True)
class Evaluation:
    """A row for each design. A design with a value that is not finite has failed."""

    objectives: Floats
    """The user's own values: a maximized objective is not negated."""
    excess: Floats
    """How far past each constraint, as a share of its limit. Negative inside an inequality."""
    first_failure: str = ""


@dataclass(frozen=True)
class Quantity:
    name: str
    value: float
    unit: str = ""


@dataclass(frozen=True)
class LimitCheck:
    """How one design stands against one constraint."""

    name: str
    value: float
    relation: str
    limit: float
    met: bool
    unit: str = ""
    where: str = ""

    @property
    def usage(self) -> float | None:
        """The share of the limit that is used, 1 at the limit. None where a ratio would mean nothing."""
        if self.relation == "==" or not (self.value >= 0 and self.limit > 0):
            return None
        if self.relation == "<=":
            return self.value / self.limit
        return self.limit / self.value if self.value > 0 else None

    def __str__(self) -> str:
        where = f" ({self.where})" if self.where else ""
        value, limit = with_unit(self.value, self.unit), with_unit(self.limit, self.unit)
        return f"'{self.name}' is {value}{where} and must be {RELATIONS[self.relation]} {limit}"


@dataclass(frozen=True)
class Inspection:
    """What there is to say of one design besides its objectives and variables."""

    quantities: tuple[Quantity, ...]
    limits: tuple[LimitCheck, ...]


class Problem(ABC):
    name: str
    variables: tuple[Variable, ...]
    objectives: tuple[Objective, ...]
    constraints: tuple[Constraint, ...]
    warnings: tuple[Fault, ...] = ()
    model: Model | None = None
    """Only the engine runs it. `evaluate` and `inspect` look its outputs up in the log of `with_log`."""

    @abstractmethod
    def evaluate(self, values: Floats) -> Evaluation:
        """Evaluates a (designs, variables) array. A design's result must not depend on the other rows."""

    @abstractmethod
    def inspect(self, values: Floats) -> Inspection:
        """Details one design, given as a (variables,) array."""

    def with_log(self, log: Log) -> Self:
        """The same problem, taking its model's outputs from `log`."""
        return self

    def smooth_model(self) -> "SmoothModel | None":
        """Its exact derivatives, if it can give them."""
        return None

    @property
    def signs(self) -> Floats:
        return signs_of(self.objectives)


def signs_of(objectives: Sequence[Objective]) -> Floats:
    """Objectives times these are all minimized."""
    return np.array([-1.0 if objective.maximize else 1.0 for objective in objectives])
