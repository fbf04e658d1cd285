import math

import numpy as np
import pytest
from pymoo.indicators.gd import GD
from pymoo.indicators.hv import HV
from pymoo.indicators.igd import IGD
from pymoo.indicators.igd_plus import IGDPlus
from pymoo.indicators.spacing import SpacingIndicator

from paretodesk.core.errors import InputError
from paretodesk.core.measures import MEASURES, Observation, find_measure, indicators
from paretodesk.core.measures.reference import Reference

BEST = np.array([[0.0, 10.0], [4.0, 4.0], [10.0, 0.0]])
FRONT = np.array([[0.0, 13.0], [4.0, 8.0], [10.0, 0.0]])  # 3, 4 and 0 from the best
BY_HAND = {
    "relative-hypervolume": (6 * 3 + 1 * 11) / (4 * 1 + 6 * 7 + 1 * 11),
    "hypervolume": 6 * 3 + 1 * 11,
    "gd": 7 / 3,
    "gd-root-sum": 5 / 3,
    "gd-rms": 5 / math.sqrt(3),
    "squared-error": 25,
    "igd": 7 / 3,
    "igd-plus": 7 / 3,
    "spacing": np.std([9, 9, 14], ddof=1),
    "spacing-euclidean": np.std([math.sqrt(41), math.sqrt(41), 10]),
    "maximum-spread": 1,
    "diversity": math.hypot(10, 13),
    "mean-ideal-distance": (13 + math.sqrt(80) + 10) / 3,
    "solutions": 3,
    "time": 2.5,
    "cpu-time": 2.0,
}


@pytest.mark.parametrize("name", MEASURES)
def test_each_measure_gives_the_value_worked_by_hand(name):
    assert MEASURES[name](Observation(FRONT, Reference((BEST,)), 2.5, 2.0)) == pytest.approx(BY_HAND[name])


@pytest.mark.parametrize("name", MEASURES)
def test_a_maximized_objective_is_measured_the_right_way_up(name):
    signs, shift = np.array([1.0, -1.0]), np.array([0.0, 50.0])
    reference = Reference.best_of([FRONT * signs + shift, BEST * signs + shift], signs)
    observed = Observation(FRONT * signs + shift, reference, 2.5, 2.0)
    assert MEASURES[name](observed) == pytest.approx(BY_HAND[name])


@pytest.mark.parametrize("objectives", [2, 3, 4])
def test_measures_agree_with_pymoo(objectives):
    rng = np.random.default_rng(objectives)
    best, front = (rng.dirichlet(np.ones(objectives), size) for size in (200, 40))
    front *= 1.05
    observed = Observation(front, Reference((best,)))
    corner = best.max(axis=0) + 0.1 * np.ptp(best, axis=0)
    expected = {
        "gd": GD(best)(front),
        "igd": IGD(best)(front),
        "igd-plus": IGDPlus(best)(front),
        "hypervolume": HV(ref_point=corner)(front),
        "relative-hypervolume": HV(ref_point=corner)(front) / HV(ref_point=corner)(best),
        "spacing": SpacingIndicator()(front) * math.sqrt(40 / 39),  # pymoo divides by n
    }
    assert {name: MEASURES[name](observed) for name in expected} == pytest.approx(expected)
    assert indicators.relative_hypervolume(front, best) == pytest.approx(expected["relative-hypervolume"])


def test_hypervolume_ignores_dominated_points():
    points = np.array([[6, 6.5], [5, 7], [4, 6.5], [3, 7.5], [2, 7.5]])
    assert indicators.hypervolume(points, np.array([7, 8.5])) == 8


def test_hypervolume_of_many_objectives_is_estimated_closely():
    front, corner = np.random.default_rng(1).dirichlet(np.ones(6), 30), np.full(6, 1.1)
    assert indicators.hypervolume(front, corner) == pytest.approx(HV(ref_point=corner)(front), rel=0.003)


def test_distance_is_to_the_curve_and_not_to_its_sample():
    arc = Reference.along(lambda t: (np.cos(t), np.sin(t)), [(0, 0.5), (1, math.pi / 2)])
    angles, radii = np.array([0.1234567, 0.4, 1.2345, 1.5]), np.array([1, 1 + 1e-9, 3, 0.9])
    points = radii[:, None] * np.c_[np.cos(angles), np.sin(angles)]
    assert arc.distances(points) == pytest.approx(abs(radii - 1), abs=1e-14)
    in_the_gap = np.array([[math.cos(0.7), math.sin(0.7)]])
    assert arc.distances(in_the_gap) == pytest.approx(2 * math.sin(0.1))


def test_maximum_spread_counts_only_the_overlap():
    assert indicators.maximum_spread(np.array([[0.0, 30], [5, 20]]), BEST) == pytest.approx(math.sqrt(0.125))


def test_coverage_counts_equal_designs_and_is_not_symmetric():
    assert indicators.coverage(BEST, FRONT) == 1
    assert indicators.coverage(FRONT, BEST) == pytest.approx(1 / 3)
    assert indicators.coverage(FRONT[:0], BEST) == 0


def test_a_front_with_no_design_has_no_distance_and_no_volume():
    observed = Observation(FRONT[:0], Reference.best_of([], np.ones(2)), 1.0, 1.0)
    defined = {name: m(observed) for name, m in MEASURES.items() if not math.isnan(m(observed))}
    assert defined == {"relative-hypervolume": 0, "hypervolume": 0, "solutions": 0, "time": 1, "cpu-time": 1}


@pytest.mark.parametrize("objectives", [1, 2])
def test_a_front_of_one_design_matches_itself(objectives):
    point = np.full((1, objectives), 3.0)
    observed = Observation(point, Reference((point,)))
    names = ("relative-hypervolume", "maximum-spread", "gd", "igd", "igd-plus", "diversity")
    assert [MEASURES[name](observed) for name in names] == [1, 1, 0, 0, 0, 0]
    assert math.isnan(MEASURES["spacing"](observed))


def test_an_unknown_measure_is_answered_with_the_nearest():
    with pytest.raises(InputError, match="Did you mean 'igd-plus'"):
        find_measure("igdplus")
