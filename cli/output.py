"""What the commands share: the --json flag, tables for people, and notes on standard error."""

import json
import sys
from collections.abc import Iterable, Sequence
from typing import Annotated

import typer

from paretodesk.core.execution import SCHEDULER_HELP
from paretodesk.core.wording import rounded
from paretodesk.problems.document import Document

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON value and nothing else.")]
PROBLEM_ARGUMENT = typer.Argument(
    metavar="PROBLEM", help="A problem file, a project, or the name of a built-in problem."
)
ProblemSource = Annotated[str, PROBLEM_ARGUMENT]
Scheduler = Annotated[str, typer.Option(metavar="ADDRESS", help=SCHEDULER_HELP, show_default=False)]
AllowCode = Annotated[bool, typer.Option("--allow-code", help="Let the problem run the code of its [model].")]


def print_json(value: object) -> None:
    print(json.dumps(value, allow_nan=False))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str | float]]) -> None:
    """Text is set to the left and numbers to the right."""
    rows = list(rows)
    is_text = [isinstance(cell, str) for cell in rows[0]] if rows else [True] * len(headers)
    lines = [
        headers,
        *([rounded(cell) if isinstance(cell, float) else str(cell) for cell in row] for row in rows),
    ]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = zip(line, widths, is_text, strict=True)
        print(
            "  ".join(
                cell.ljust(width) if left else cell.rjust(width) for cell, width, left in cells
            ).rstrip()
        )


def note(text: object) -> None:
    print(text, file=sys.stderr)


def warn(warnings: Iterable[object]) -> None:
    for warning in warnings:
        note(f"Warning: {warning}")


def offer_to_merge(document: Document) -> None:
    if document.get("kind") == "truss":
        from paretodesk.problems.truss.merging import nodes_to_merge

        if nodes_to_merge(document):
            note(
                "To merge the nodes that are at one place: paretodesk analyze PROBLEM --merge-nodes NEW.toml"
            )
