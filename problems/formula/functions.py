"""The operators and functions of formulas. Each works on arrays, and lets an undefined value through."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from paretodesk.core.arrays import Floats

CONSTANTS = {"pi": math.pi, "e": math.e}


@dataclass(frozen=True)
class Function:
    apply: Callable[..., Any]
    fewest: int = 1
    most: float = 1
    """How many arguments it takes."""


def _truth(test: Callable[[Floats, Floats], Any]) -> Callable[[Floats, Floats], Floats]:
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, test(a, b))


def _choose(condition: Floats, if_true: Floats, if_false: Floats) -> Floats:
    return np.where(np.isnan(condition), np.nan, np.where(condition != 0, if_true, if_false))


def _round(value: Floats, digits: Floats | float = 0.0) -> Any:
    """Halves round away from zero, as in a spreadsheet."""
    scale = np.power(10.0, digits)
    return np.copysign(np.floor(np.abs(value) * scale + 0.5), value) / scale


OPERATORS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "<": _truth(np.less),
    "<=": _truth(np.less_equal),
    ">": _truth(np.greater),
    ">=": _truth(np.greater_equal),
    "==": _truth(np.equal),
    "!=": _truth(np.not_equal),
    # The left side decides where it can, so that it can guard the right.
    "and": lambda a, b: _choose(a, np.abs(np.sign(b)), np.zeros_like(a)),
    "or": lambda a, b: _choose(a, np.ones_like(a), np.abs(np.sign(b))),
}

FUNCTIONS = {
    "sqrt": Function(np.sqrt),
    "exp": Function(np.exp),
    "log": Function(np.log),
    "ln": Function(np.log),
    "log10": Function(np.log10),
    "log2": Function(np.log2),
    "abs": Function(np.abs),
    "sign": Function(np.sign),
    "min": Function(lambda *values: reduce(np.minimum, values), 1, math.inf),
    "max": Function(lambda *values: reduce(np.maximum, values), 1, math.inf),
    "floor": Function(np.floor),
    "ceil": Function(np.ceil),
    "round": Function(_round, 1, 2),
    "mod": Function(np.mod, 2, 2),
    "hypot": Function(lambda *values: reduce(np.hypot, values), 2, math.inf),
    "sin": Function(np.sin),
    "cos": Function(np.cos),
    "tan": Function(np.tan),
    "asin": Function(np.arcsin),
    "acos": Function(np.arccos),
    "atan": Function(np.arctan),
    "atan2": Function(np.arctan2, 2, 2),
    "sinh": Function(np.sinh),
    "cosh": Function(np.cosh),
    "tanh": Function(np.tanh),
    "radians": Function(np.radians),
    "degrees": Function(np.degrees),
    "if": Function(_choose, 3, 3),
}
