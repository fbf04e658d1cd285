"""Imports go one way: core, then problems, then gui, then cli."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
QT = ("PySide6", "pyqtgraph")
FORBIDDEN = {
    "core": (
        "paretodesk.problems",
        "paretodesk.resources",
        "paretodesk.gui",
        "paretodesk.cli",
        "paretodesk._",
        *QT,
    ),
    "problems": ("paretodesk.gui", "paretodesk.cli", "paretodesk._", *QT),
    "paretodesk": ("paretodesk.gui", *QT),
    "gui": ("paretodesk.cli", "paretodesk._"),
    "cli": ("paretodesk._", *QT),
}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names if alias.name != "__version__")


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_a_layer_imports_only_those_below_it(layer):
    found = [(path.name, name) for path in (ROOT / layer).rglob("*.py") for name in imports_of(path)]
    assert found
    forbidden = (*FORBIDDEN[layer], "tests", "benchmarks")
    assert [(file, name) for file, name in found if name.startswith(forbidden)] == []
