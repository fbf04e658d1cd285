import math

import numpy as np
import pytest
from scipy.stats import f_oneway

from paretodesk.core.studies.statistics import Summary, anova, box_of, holm, rank_sums, summary


def test_a_summary_leaves_out_runs_with_no_value_and_knows_which_way_is_better():
    values = np.array([4, np.nan, 1, 10.0])
    assert summary(values, larger_is_better=False) == Summary(3, 5, math.sqrt(21), 4, 1, 10)
    assert summary(values, larger_is_better=True) == Summary(3, 5, math.sqrt(21), 4, 10, 1)
    assert summary(np.array([np.nan]), larger_is_better=True).count == 0


def test_a_whisker_stops_short_of_an_outlier():
    assert box_of(np.array([1, 2, 3, 4, 100.0])) == (1, 2, 3, 4, 4)


def test_holm_steps_down_and_never_reorders():
    assert holm(np.array([0.01, 0.04, 0.03, 0.005, 0.9])) == pytest.approx([0.04, 0.09, 0.09, 0.025, 0.9])
    assert holm(np.array([0.6, 0.7])).tolist() == [1, 1]


@pytest.mark.parametrize(("larger_is_better", "winner"), [(False, "low"), (True, "high")])
def test_samples_that_do_not_overlap_have_the_exact_least_p(larger_is_better, winner):
    low = np.arange(5.0)
    samples = {"low": low, "high": low + 10, "nearly low": low + 0.5}
    apart, alike, _ = rank_sums(samples, larger_is_better)
    assert (apart.first, apart.second, apart.winner) == ("low", "high", winner)
    assert (apart.p, apart.adjusted_p) == pytest.approx((2 / math.comb(10, 5), 6 / math.comb(10, 5)))
    assert alike.winner == ""


@pytest.mark.parametrize("larger_is_better", [False, True])
def test_an_algorithm_that_finds_nothing_loses(larger_is_better):
    (test,) = rank_sums({"nothing": np.full(6, np.nan), "something": np.arange(6.0)}, larger_is_better)
    assert test.winner == "something"


def test_equal_samples_differ_by_no_test():
    same = np.full(7, 0.1)
    (test,) = rank_sums({"a": same, "b": same}, larger_is_better=True)
    assert (test.p, test.winner) == (1, "")
    assert math.isnan(anova([same, same[:3]]).p)


def test_anova_agrees_with_scipy_on_groups_of_unequal_size():
    rng = np.random.default_rng(1)
    groups = [rng.normal(mean, size=size) for mean, size in [(0, 5), (1, 8), (0.5, 11)]]
    test, expected = anova(groups), f_oneway(*groups)
    assert (test.f, test.p) == pytest.approx((expected.statistic, expected.pvalue))


def test_anova_reproduces_table_4_of_hajipour_et_al():
    solutions = [
        [24, 20, 24, 21, 23, 22, 23, 25, 25, 24, 24, 22, 21, 22, 25, 25, 25, 19, np.nan, np.nan],
        [6, 4, 5, 6, 4, 5, 6, np.nan, 7, 5, 4, 5, 4, 6, 6, 7, 5, 4, 5, np.nan],
        [5, 8, 6, 5, 6, 6, 7, 6, 7, 8, 8, 6, 8, 6, 7, 8, 7, 8, 8, 7],
    ]
    test = anova([np.array(column, dtype=float) for column in solutions])
    assert (test.freedom_between, test.freedom_within) == (2, 53)
    assert (test.squares_between, test.squares_within, test.f) == pytest.approx(
        (3522.32, 97.66, 955.77), abs=0.01
    )


def test_anova_needs_two_groups_and_a_repeat():
    assert anova([np.arange(3.0)]) is None
    assert anova([np.ones(1), np.zeros(1)]) is None
