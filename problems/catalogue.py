"""The built-in problems, and finding a problem by its name or its file."""

import os
from importlib.resources import files
from pathlib import Path

from paretodesk.core.errors import InputError, unknown_name
from paretodesk.problems.document import Document
from paretodesk.problems.files.problem_file import parse_document, read_problem_file
from paretodesk.problems.files.project_file import PROJECT_SUFFIX, load_project

EXAMPLE_NAMES = (
    "two-bar",
    "i-beam",
    "welded-beam",
    "truss-25",
    "truss-56",
    "tower-272",
)
"""Each is an ordinary problem file in resources/examples."""

PROBLEM_NAMES = EXAMPLE_NAMES


def builtin_document(name: str) -> Document:
    if name not in PROBLEM_NAMES:
        raise InputError(unknown_name("problem", name, PROBLEM_NAMES))
    return parse_document((files("paretodesk.resources") / "examples" / f"{name}.toml").read_text("utf-8"))


def names_a_file(source: str) -> bool:
    # os.path, since it answers False for a name that no file could have.
    return os.path.isfile(source) or Path(source).name != source or bool(Path(source).suffix)  # noqa: PTH113


def find_document(source: str) -> Document:
    """From a problem file, a project, or the name of a built-in problem."""
    if source in PROBLEM_NAMES or not names_a_file(source):
        return builtin_document(source)
    path = Path(source)
    return load_project(path).document if path.suffix.lower() == PROJECT_SUFFIX else read_problem_file(path)
