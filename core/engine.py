"""Runs an algorithm on a problem, and reports what it finds."""

import time
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module

import numpy as np
from threadpoolctl import threadpool_limits

from paretodesk.core.algorithms import find_algorithm
from paretodesk.core.control import Control
from paretodesk.core.errors import listing
from paretodesk.core.options import Options
from paretodesk.core.problem import Problem
from paretodesk.core.result import Front, Milestone, Result
from paretodesk.core.search import Search, SearchOver
from paretodesk.core.thinning import Picker, evenly_spread
from paretodesk.core.wording import counted

STOPPED = "Stopped by the user"

_SECONDS_BETWEEN_SNAPSHOTS = 0.05
_MILESTONE_GROWTH = 1.15


def optimize(
    problem: Problem,
    options: Options,
    control: Control | None = None,
    on_progress: Callable[[Result], None] | None = None,
) -> Result:
    """The same problem and options give the same front, however the run is watched or paused."""
    algorithm = find_algorithm(options.algorithm)
    settings = algorithm.settings.read(options.completed().settings)
    for library in algorithm.libraries:
        import_module(library)
    # The matrices are small: more BLAS threads would only slow them, and vary the last digits.
    with threadpool_limits(1):
        run = _Run(problem, options, control or Control(), on_progress)
        try:
            reason = algorithm.run(run.search, settings)
        except SearchOver as over:
            reason = str(over)
        return run.finish(reason)


class _Run:
    def __init__(
        self,
        problem: Problem,
        options: Options,
        control: Control,
        on_progress: Callable[[Result], None] | None,
    ) -> None:
        self.search = Search(problem, options.evaluations, options.designs, options.seed, self._checkpoint)
        self._control = control
        self._on_progress = on_progress
        self._history: list[Milestone] = []
        self._next_milestone = 1.0
        self._began = self._next_snapshot = time.perf_counter()

    def finish(self, reason: str) -> Result:
        result = self._snapshot(self.search.pick)
        history = [past for past in self._history if past.evaluations < result.evaluations]
        return replace(
            result,
            stop_reason=reason,
            why_empty="" if len(result.front) else self._why_empty(),
            history=(*history, Milestone(result.evaluations, result.front.objectives)),
        )

    def _checkpoint(self) -> None:
        evaluations = self.search.evaluations
        if evaluations >= self._next_milestone:
            self._history.append(Milestone(evaluations, self._front(evenly_spread).objectives))
            self._next_milestone = max(evaluations * _MILESTONE_GROWTH, evaluations + 20)
        if self._on_progress and (self._control.paused or time.perf_counter() >= self._next_snapshot):
            self._on_progress(self._snapshot(evenly_spread))
            self._next_snapshot = time.perf_counter() + _SECONDS_BETWEEN_SNAPSHOTS
        self._control.wait_while_paused()
        if self._control.stopped:
            raise SearchOver(STOPPED)

    def _front(self, pick: Picker) -> Front:
        search = self.search
        best = search.archive.designs
        rows = pick(best.f, search.designs)
        rows = rows[np.lexsort(best.f[rows].T[::-1])]
        return Front(search.space.decode(best.x[rows]), best.f[rows] * search.problem.signs + 0.0)

    def _snapshot(self, pick: Picker) -> Result:
        search = self.search
        front = self._front(pick)
        return Result(
            front,
            search.evaluations,
            seconds=time.perf_counter() - self._began - self._control.seconds_paused,
            failures=search.failures,
            first_failure=search.first_failure,
            note=search.note,
        )

    def _why_empty(self) -> str:
        search = self.search
        opening = f"No feasible design in {counted(search.evaluations, 'evaluation')}"
        if search.failures == search.evaluations:
            return f"{opening}: all of them failed. The first: {search.first_failure}"
        values = search.space.decode(search.archive.nearest_miss.x)[0]
        broken = [str(limit) for limit in search.problem.inspect(values).limits if not limit.met]
        design = [
            variable.written(value) for variable, value in zip(search.problem.variables, values, strict=True)
        ]
        return f"{opening}. At the nearest miss ({listing(design, 8)}), {listing(broken, 4)}."
