"""What a problem offers if it can give exact derivatives along with an evaluation.

Each variable stands for a positive size. Each objective is the largest of some smooth, positive pieces
(the displacement of each node, say), and the constraints hold when every other piece is at most 1.
Everything is in logarithms, of the pieces and of the sizes, so units play no part.
"""

from collections.abc import Sequence
from typing import Protocol

from paretodesk.core.arrays import Floats, Ints
from paretodesk.core.problem import Evaluation


class Expansion(Protocol):
    """One analysis of one design. If it failed, only `evaluation` means anything."""

    @property
    def evaluation(self) -> Evaluation: ...

    @property
    def levels(self) -> Floats:
        """(pieces,): the logarithm of each."""

    def slopes(self, pieces: Ints) -> Floats:
        """(pieces, variables): the first derivatives of these levels."""

    def curvature(self, pieces: Ints, weights: Floats) -> Floats:
        """(variables, variables): the second derivatives of a weighted sum of these levels."""

    def own_usage(self, values: Floats) -> Floats:
        """For each entry of (options, variables): a forecast of how much of its own limits that variable
        would use, 1 being all, if it alone took that value."""


class SmoothModel(Protocol):
    @property
    def owners(self) -> Ints:
        """(pieces,): the objective that each belongs to. A limit's is the number of objectives."""

    @property
    def hosts(self) -> Ints:
        """(pieces,): the variable whose own limit each is, or -1."""

    @property
    def ladders(self) -> Sequence[Floats | None]:
        """For each variable that is a choice, its sizes in rising order. Any other is its own size."""

    def expand(self, values: Floats) -> Expansion:
        """Evaluates a (variables,) array, to the same digits as the problem does."""

    def relaxed(self) -> "SmoothModel":
        """A likeness in which every variable is its size, and may lie between the rungs."""
