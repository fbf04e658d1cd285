"""A study's results as tables."""

from collections.abc import Callable, Sequence
from dataclasses import astuple
from itertools import permutations

import numpy as np

from paretodesk.core.measures import Measure
from paretodesk.core.studies import statistics
from paretodesk.core.studies.analysis import Comparison
from paretodesk.core.table import Row, Table


def summary_table(comparisons: Sequence[Comparison], measures: Sequence[Measure]) -> Table:
    rows: list[Row] = [
        (comparison.subject.name, measure.name, algorithm, *astuple(summary))
        for comparison in comparisons
        for measure in measures
        for algorithm, values in comparison.values(measure).items()
        for summary in [statistics.summary(values, measure.larger_is_better)]
    ]
    note = "Runs counts those on which the measure is defined."
    if unknown := [c.subject.name for c in comparisons if c.subject.true_front is None]:
        note += (
            f" Measured against the best designs of all runs, for want of a true front: {', '.join(unknown)}."
        )
    header = ("Problem", "Measure", "Algorithm", "Runs", "Mean", "Deviation", "Median", "Best", "Worst")
    return Table("Summary", note, header, rows)


def rank_sum_table(comparisons: Sequence[Comparison], measures: Sequence[Measure]) -> Table:
    rows: list[Row] = [
        (comparison.subject.name, measure.name, *astuple(test)[:-1], test.winner or "neither")
        for comparison in comparisons
        for measure in measures
        for test in statistics.rank_sums(comparison.values(measure), measure.larger_is_better)
    ]
    note = (
        "Two-sided Wilcoxon rank-sum tests. Holm's correction covers the pairs of one problem and measure. "
        f"An algorithm is called better where the corrected p is below {statistics.SIGNIFICANCE}."
    )
    header = ("Problem", "Measure", "Algorithm", "Against", "p", "Corrected p", "Better")
    return Table("Rank-sum tests", note, header, rows)


def anova_table(comparisons: Sequence[Comparison], measures: Sequence[Measure]) -> Table:
    rows: list[Row] = [
        (comparison.subject.name, measure.name, *astuple(test))
        for comparison in comparisons
        for measure in measures
        if (test := statistics.anova(list(comparison.values(measure).values())))
    ]
    rows += [
        ("all problems", measure.name, *astuple(test))
        for measure in measures
        if (test := anova_across_problems(comparisons, measure))
    ]
    note = (
        "One-way analysis of variance between the algorithms. DF: degrees of freedom. SS: sum of squares. "
        "A row for all problems takes an algorithm's mean on each problem as one value."
    )
    header = ("Problem", "Measure", "DF between", "DF within", "SS between", "SS within", "F", "p")
    return Table("ANOVA", note, header, rows)


def anova_across_problems(comparisons: Sequence[Comparison], measure: Measure) -> statistics.Anova | None:
    """As in Hajipour et al.: an algorithm's mean on a problem is one value."""
    means: dict[str, list[float]] = {}
    for comparison in comparisons:
        for algorithm, values in comparison.values(measure).items():
            means.setdefault(algorithm, []).append(statistics.summary(values, measure.larger_is_better).mean)
    return statistics.anova([np.array(values) for values in means.values()])


def coverage_table(comparisons: Sequence[Comparison], measures: Sequence[Measure]) -> Table:
    rows: list[Row] = [
        (comparison.subject.name, algorithm, other, comparison.coverage(algorithm, other))
        for comparison in comparisons
        for algorithm, other in permutations(comparison.runs, 2)
    ]
    note = "The mean share of the other's front that the algorithm's front dominates or equals, run by run."
    return Table("Coverage", note, ("Problem", "Algorithm", "Against", "Coverage"), rows)


def run_table(comparisons: Sequence[Comparison], measures: Sequence[Measure]) -> Table:
    rows: list[Row] = []
    for comparison in comparisons:
        for algorithm, trials in comparison.runs.items():
            values = np.array([comparison.values(measure)[algorithm] for measure in measures]).T.tolist()
            for (trial, outcome), measured in zip(trials.items(), values, strict=True):
                evaluations = outcome.history[-1].evaluations
                rows.append((comparison.subject.name, algorithm, trial.options.seed, evaluations, *measured))
    header = ("Problem", "Algorithm", "Seed", "Evaluations", *(measure.name for measure in measures))
    return Table("Runs", "Every finished run.", header, rows)


TABLES: dict[str, Callable[[Sequence[Comparison], Sequence[Measure]], Table]] = {
    "summary": summary_table,
    "rank-sum": rank_sum_table,
    "anova": anova_table,
    "coverage": coverage_table,
    "runs": run_table,
}
"""By the name of the file that each is written to."""
