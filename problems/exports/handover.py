from dataclasses import dataclass
from functools import cached_property

from paretodesk.core.decision.outcome import Outcome, decide
from paretodesk.core.decision.ranking import Ranking
from paretodesk.core.problem import Objective
from paretodesk.core.result import Design, Front
from paretodesk.problems.project import Decision, Run


@dataclass(frozen=True, eq=False)
class Handover:
    """A chosen design, with all that led to it."""

    run: Run
    """The run that found it."""
    front: Front
    """The designs that it was chosen from, which may be those of several runs."""
    row: int
    decision: Decision
    criteria: tuple[Objective, ...]
    ranking: Ranking

    @property
    def design(self) -> Design:
        return self.front[self.row]

    @cached_property
    def outcome(self) -> Outcome:
        return decide(self.run.problem.alternatives(self.front), self.decision)
