"""The standard test functions, written out as ordinary formula documents of any size."""

from collections.abc import Callable
from dataclasses import dataclass

from paretodesk.problems.document import Document

_MOST_VARIABLES = 1000
_Names = list[str]


@dataclass(frozen=True)
class Family:
    title: str
    description: str
    sizes: range
    usual_size: int
    formulas: Callable[[_Names], tuple[dict[str, str], list[str]]]
    """From the names of the variables: the expressions, and the objectives."""
    bounds: tuple[int, int] = (0, 1)
    first_bounds: tuple[int, int] | None = None

    def document(self, size: int) -> Document:
        names = [f"x{number}" for number in range(1, size + 1)]
        expressions, objectives = self.formulas(names)
        bounds = [self.first_bounds or self.bounds, *[self.bounds] * (size - 1)]
        return {
            "kind": "formula",
            "name": self.title if size == self.usual_size else f"{self.title} with {size} variables",
            "description": self.description,
            "variables": {x: {"min": low, "max": high} for x, (low, high) in zip(names, bounds, strict=True)},
            **({"expressions": expressions} if expressions else {}),
            "objectives": {f"f{number}": {"minimize": f} for number, f in enumerate(objectives, 1)},
        }


def _sum(term: str, names: _Names) -> str:
    return " + ".join(term.format(x=name) for name in names)


def _mop2(x: _Names) -> tuple[dict[str, str], list[str]]:
    objectives = [f"1 - exp(-({_sum(term, x)}))" for term in ("({x} - shift)^2", "({x} + shift)^2")]
    return {"shift": f"1 / sqrt({len(x)})"}, objectives


def _mean(x: _Names) -> str:
    return f"({_sum('{x}', x)}) / {len(x)}"


def _linear(x: _Names) -> str:
    return f"1 + 9 * {_mean(x)}"


def _rastrigin(x: _Names) -> str:
    return f"1 + 10 * {len(x)} + {_sum('{x}^2 - 10 * cos(4 * pi * {x})', x)}"


def _bowl(x: _Names) -> str:
    return _sum("({x} - 0.5)^2", x)


def _ripples(x: _Names) -> str:
    return f"100 * ({len(x)} + {_sum('({x} - 0.5)^2 - cos(20 * pi * ({x} - 0.5))', x)})"


def _zdt(
    number: int,
    trait: str,
    g: Callable[[_Names], str],
    h: str,
    usual_size: int = 30,
    f1: str = "x1",
    bounds: tuple[int, int] = (0, 1),
) -> Family:
    return Family(
        f"ZDT{number}",
        f"A test function with {trait}. Zitzler, Deb and Thiele (2000).",
        range(2, _MOST_VARIABLES + 1),
        usual_size,
        lambda x: ({"g": g(x[1:])}, [f1, f"g * ({h})"]),
        bounds,
        first_bounds=(0, 1),
    )


def _dtlz(
    number: int,
    trait: str,
    g: Callable[[_Names], str],
    angles: tuple[str, str] | None = ("x1", "x2"),
) -> Family:
    """`angles` place a design on the sphere, as shares of a right angle. Without them the front is flat."""
    if angles:
        expressions = {"elevation": f"pi / 2 * {angles[0]}", "azimuth": f"pi / 2 * {angles[1]}"}
        shape = ["cos(elevation) * cos(azimuth)", "cos(elevation) * sin(azimuth)", "sin(elevation)"]
    else:
        expressions, shape = {}, ["x1 * x2 / 2", "x1 * (1 - x2) / 2", "(1 - x1) / 2"]
    return Family(
        f"DTLZ{number}",
        f"A test function of three objectives, with {trait}. Deb, Thiele, Laumanns and Zitzler (2002).",
        range(3, _MOST_VARIABLES + 1),
        12,
        lambda x: ({"g": g(x[2:]), **expressions}, [f"(1 + g) * {part}" for part in shape]),
    )


_CONVEX, _CONCAVE = "1 - sqrt(f1 / g)", "1 - (f1 / g)^2"

TEST_FUNCTIONS = {
    "sch": Family(
        "SCH",
        "A test function with one variable and a convex front, also called MOP1. Schaffer (1985).",
        range(1, 2),
        1,
        lambda x: ({}, ["x1^2", "(x1 - 2)^2"]),
        (-1000, 1000),
    ),
    "mop2": Family(
        "MOP2",
        "A test function with a concave front. Fonseca and Fleming (1995).",
        range(1, _MOST_VARIABLES + 1),
        3,
        _mop2,
        (-4, 4),
    ),
    "zdt1": _zdt(1, "a convex front", _linear, _CONVEX),
    "zdt2": _zdt(2, "a concave front", _linear, _CONCAVE),
    "zdt3": _zdt(3, "a front in five pieces", _linear, f"{_CONVEX} - f1 / g * sin(10 * pi * f1)"),
    "zdt4": _zdt(4, "many local fronts", _rastrigin, _CONVEX, 10, bounds=(-5, 5)),
    "zdt6": _zdt(
        6,
        "designs that crowd at one end of a concave front",
        lambda x: f"1 + 9 * ({_mean(x)})^0.25",
        _CONCAVE,
        10,
        f1="1 - exp(-4 * x1) * sin(6 * pi * x1)^6",
    ),
    "dtlz1": _dtlz(1, "a flat front and many local ones", _ripples, angles=None),
    "dtlz2": _dtlz(2, "a spherical front", _bowl),
    "dtlz3": _dtlz(3, "a spherical front and many local ones", _ripples),
    "dtlz4": _dtlz(4, "designs that crowd at the edges of a sphere", _bowl, ("x1^100", "x2^100")),
    "dtlz5": _dtlz(5, "a front that is a curve", _bowl, ("x1", "(1 + 2 * g * x2) / (2 * (1 + g))")),
}
