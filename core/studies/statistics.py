"""Summaries and significance tests. A value that is not a number stands for a run with no result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from paretodesk.core.arrays import Floats

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Summary:
    count: int
    mean: float = np.nan
    deviation: float = np.nan
    """Of a sample: divided by n - 1."""
    median: float = np.nan
    best: float = np.nan
    worst: float = np.nan


@dataclass(frozen=True)
class RankSum:
    first: str
    second: str
    p: float
    adjusted_p: float
    winner: str
    """Empty if the difference is not significant."""


@dataclass(frozen=True)
class Anova:
    freedom_between: int
    freedom_within: int
    squares_between: float
    squares_within: float
    f: float
    p: float


def defined(values: Floats) -> Floats:
    return values[~np.isnan(values)]


def summary(values: Floats, larger_is_better: bool) -> Summary:
    values = np.sort(defined(values))[:: -1 if larger_is_better else 1]
    if len(values) == 0:
        return Summary(0)
    deviation = float(values.std(ddof=1)) if len(values) > 1 else np.nan
    mean, median = float(values.mean()), float(np.median(values))
    return Summary(len(values), mean, deviation, median, float(values[0]), float(values[-1]))


def box_of(values: Floats) -> tuple[float, float, float, float, float]:
    """Tukey's: the quartiles, between the farthest values that lie within 1.5 box lengths of the box."""
    lower, median, upper = np.quantile(values, [0.25, 0.5, 0.75]).tolist()
    reach = 1.5 * (upper - lower)
    near = values[(lower - reach <= values) & (values <= upper + reach)]
    return near.min(initial=lower), lower, median, upper, near.max(initial=upper)


def rank_sums(samples: Mapping[str, Floats], larger_is_better: bool) -> list[RankSum]:
    """Wilcoxon's two-sided test of every pair, corrected together. A run with no result ranks last."""
    from scipy.stats import mannwhitneyu

    sign = -1.0 if larger_is_better else 1.0
    costs = {name: np.where(np.isnan(v), np.inf, sign * v) for name, v in samples.items() if len(v)}
    pairs = list(combinations(costs, 2))
    leaders, p = [], []
    for first, second in pairs:
        test = mannwhitneyu(costs[first], costs[second])
        leaders.append(first if test.statistic < len(costs[first]) * len(costs[second]) / 2 else second)
        p.append(1.0 if np.isnan(test.pvalue) else float(test.pvalue))
    return [
        RankSum(*pair, raw, adjusted, leader if adjusted < SIGNIFICANCE else "")
        for pair, raw, adjusted, leader in zip(pairs, p, holm(np.array(p)).tolist(), leaders, strict=True)
    ]


def holm(p: Floats) -> Floats:
    """Holm's step-down correction of a family of p-values."""
    order = np.argsort(p)
    adjusted = np.empty(len(p))
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1)).clip(max=1)
    return adjusted


def anova(samples: Sequence[Floats]) -> Anova | None:
    """One-way analysis of variance, or None if there are too few values for one."""
    from scipy.special import fdtrc

    groups = [group for group in map(defined, samples) if len(group)]
    freedom_between, freedom_within = len(groups) - 1, sum(len(group) - 1 for group in groups)
    if freedom_between < 1 or freedom_within < 1:
        return None
    groups = [group - groups[0][0] for group in groups]  # Or rounding would make equal values differ.
    mean = np.concatenate(groups).mean()
    between = np.sum([len(group) * (group.mean() - mean) ** 2 for group in groups])
    within = np.sum([len(group) * group.var() for group in groups])
    with np.errstate(divide="ignore", invalid="ignore"):
        f = float((between / freedom_between) / (within / freedom_within))
    p = float(fdtrc(freedom_between, freedom_within, f))
    return Anova(freedom_between, freedom_within, float(between), float(within), f, p)
