"""The measures, by the names that users type."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from paretodesk.core.arrays import Floats
from paretodesk.core.errors import InputError, unknown_name
from paretodesk.core.measures import indicators
from paretodesk.core.measures.reference import Reference


@dataclass(frozen=True, eq=False)
class Observation:
    """One front, in the user's own values, with what it is measured against."""

    objectives: Floats
    reference: Reference
    seconds: float = np.nan
    cpu_seconds: float = np.nan

    @cached_property
    def costs(self) -> Floats:
        return self.objectives * self.reference.signs

    @cached_property
    def distances(self) -> Floats:
        return self.reference.distances(self.objectives)


@dataclass(frozen=True)
class Measure:
    name: str
    title: str
    help: str
    formula: Callable[[Observation], float]
    larger_is_better: bool = False
    when_empty: float = np.nan
    """The value of a front with no design."""
    of_front: bool = True
    """It depends on the front alone, so it can be followed through a run."""

    def __call__(self, observed: Observation) -> float:
        """Not a number where the measure is undefined."""
        return self.when_empty if self.of_front and not len(observed.objectives) else self.formula(observed)

    @property
    def direction(self) -> str:
        return "larger is better" if self.larger_is_better else "smaller is better"


def _relative_hypervolume(observed: Observation) -> float:
    reference = observed.reference
    return indicators.scaled_hypervolume(observed.costs, reference.ends) / reference.scaled_hypervolume


def _hypervolume(observed: Observation) -> float:
    spans = np.ptp(observed.reference.ends, axis=0)
    scaled = indicators.scaled_hypervolume(observed.costs, observed.reference.ends)
    return scaled * float(spans[spans > 0].prod())


def _mean_ideal_distance(observed: Observation) -> float:
    # The origin is no ideal for an objective that is maximized, or that falls below zero.
    return indicators.mean_ideal_distance(observed.costs, np.minimum(observed.reference.ends[0], 0))


_MEASURES = (
    Measure(
        "relative-hypervolume",
        "Relative hypervolume",
        "The share of the reference front's hypervolume that is reached, whatever the units.",
        _relative_hypervolume,
        larger_is_better=True,
        when_empty=0.0,
    ),
    Measure(
        "hypervolume",
        "Hypervolume",
        "The volume dominated, up to a tenth of the reference front's range beyond its worst values.",
        _hypervolume,
        larger_is_better=True,
        when_empty=0.0,
    ),
    Measure(
        "gd",
        "Generational distance",
        "The mean distance d from a design to the reference front.",
        lambda observed: indicators.mean_distance(observed.distances),
    ),
    Measure(
        "gd-root-sum",
        "Generational distance, root of sum",
        "sqrt(sum of d^2) / n, as in Ranjbar et al., and Dg in Kaveh and Bakhshpoori.",
        lambda observed: indicators.root_sum_distance(observed.distances),
    ),
    Measure(
        "gd-rms",
        "Generational distance, root mean square",
        "sqrt(sum of d^2 / n), as in Kaveh and Mahdavi.",
        lambda observed: indicators.root_mean_distance(observed.distances),
    ),
    Measure(
        "squared-error",
        "Squared error",
        "The sum of d^2: Ef in Kaveh and Bakhshpoori.",
        lambda observed: indicators.squared_error(observed.distances),
    ),
    Measure(
        "igd",
        "IGD",
        "The mean distance from a point of the reference front to the nearest design.",
        lambda observed: indicators.igd(observed.costs, observed.reference.costs),
    ),
    Measure(
        "igd-plus",
        "IGD+",
        "As IGD, counting only the objectives on which the design is worse.",
        lambda observed: indicators.igd_plus(observed.costs, observed.reference.costs),
    ),
    Measure(
        "spacing",
        "Spacing",
        "The deviation of city-block gaps between neighbours, as in Ranjbar et al.",
        lambda observed: indicators.spacing(observed.costs),
    ),
    Measure(
        "spacing-euclidean",
        "Spacing, Euclidean",
        "The deviation of straight-line gaps between neighbours, as in Kaveh and Mahdavi.",
        lambda observed: indicators.euclidean_spacing(observed.costs),
    ),
    Measure(
        "maximum-spread",
        "Maximum spread",
        "How much of the reference front's range is spanned, from 0 to 1.",
        lambda observed: indicators.maximum_spread(observed.costs, observed.reference.ends),
        larger_is_better=True,
    ),
    Measure(
        "diversity",
        "Diversity",
        "The diagonal of the box around the front.",
        lambda observed: indicators.diversity(observed.costs),
        larger_is_better=True,
    ),
    Measure(
        "mean-ideal-distance",
        "Mean ideal distance",
        "The mean distance from a design to the origin, or to the best known value where that is better.",
        _mean_ideal_distance,
    ),
    Measure(
        "solutions",
        "Number of solutions",
        "How many designs the front holds.",
        lambda observed: float(len(observed.objectives)),
        larger_is_better=True,
        when_empty=0.0,
    ),
    Measure("time", "Time [s]", "Seconds by the clock.", lambda observed: observed.seconds, of_front=False),
    Measure(
        "cpu-time",
        "Processor time [s]",
        "Seconds of processor time, which other work on the computer disturbs less.",
        lambda observed: observed.cpu_seconds,
        of_front=False,
    ),
)
MEASURES = {measure.name: measure for measure in _MEASURES}
USUAL_MEASURES = ("relative-hypervolume", "gd", "igd-plus", "spacing", "maximum-spread", "time")


def find_measure(name: str) -> Measure:
    if name not in MEASURES:
        raise InputError(unknown_name("measure", name, MEASURES))
    return MEASURES[name]
