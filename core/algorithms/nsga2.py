"""NSGA-II: Deb, Pratap, Agarwal and Meyarivan, IEEE Transactions on Evolutionary Computation 6 (2002)."""

from dataclasses import dataclass
from typing import NoReturn

from paretodesk.core.algorithms.base import Algorithm
from paretodesk.core.operators import polynomial_mutation, simulated_binary_crossover
from paretodesk.core.search import Search
from paretodesk.core.selection import best_by_front_and_crowding, tournament_winners
from paretodesk.core.settings import Settings, setting


@dataclass(frozen=True)
class Nsga2Settings(Settings):
    population: int = setting(100, "Designs kept in each generation.", 4, 10_000)
    crossover: float = setting(0.9, "The chance that two parents are mixed rather than copied.")
    crossover_index: float = setting(20.0, "Higher values keep children nearer their parents.", 0, 500)
    mutations: float = setting(1.0, "How many variables of a child are mutated, on average.", 0, 100)
    mutation_index: float = setting(20.0, "Higher values make mutations smaller.", 0, 500)


def _run(search: Search, settings: Nsga2Settings) -> NoReturn:
    rng, size = search.rng, settings.population
    pool = search.evaluate_random(size)
    while True:
        parents = best_by_front_and_crowding(pool, size)
        first, second = (parents.x[tournament_winners(rng, size, (size + 1) // 2)] for _ in range(2))
        x = simulated_binary_crossover(rng, first, second, settings.crossover, settings.crossover_index)
        x = polynomial_mutation(
            rng, x[:size], search.space.levels, settings.mutations, settings.mutation_index
        )
        pool = parents.join(search.evaluate(x))


ALGORITHM = Algorithm(
    "NSGA-II", "The standard genetic algorithm for several objectives (Deb et al.).", Nsga2Settings, _run
)
