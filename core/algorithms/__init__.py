"""The algorithms, by the names that users type. Each module defines `ALGORITHM`, and loads when asked for."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from paretodesk.core.errors import InputError, unknown_name

if TYPE_CHECKING:
    from paretodesk.core.algorithms.base import Algorithm

DEFAULT_ALGORITHM = "auto"

ALGORITHM_NAMES = (
    "auto",
    "mo-css",
    "nsga2",
    "gde3",
)  # fmt: skip


def find_algorithm(name: str) -> "Algorithm[Any]":
    if name not in ALGORITHM_NAMES:
        raise InputError(unknown_name("algorithm", name, ALGORITHM_NAMES))
    algorithm: Algorithm[Any] = import_module(f"{__name__}.{name.replace('-', '_')}").ALGORITHM
    return algorithm
