from pathlib import Path
from typing import Annotated

import typer

from paretodesk.core.errors import InputError
from paretodesk.problems.files.disk import write_atomically
from paretodesk.problems.files.problem_file import save_problem_file
from paretodesk.problems.imports import import_truss
from paretodesk.problems.imports.blank_workbook import blank_workbook
from paretodesk.problems.imports.draft import ImportOptions
from paretodesk.problems.truss.editing.next_steps import advice, contents_of


def command(
    out: Annotated[
        Path, typer.Option(metavar="PROBLEM.toml", help="With no FILE, an .xlsx workbook to fill in.")
    ],
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="FILE", help="A DXF drawing, a Nastran deck, or tables in CSV or Excel."),
    ] = None,
    length: Annotated[str, typer.Option(metavar="UNIT", help="Of the file's lengths, such as mm.")] = "",
    force: Annotated[str, typer.Option(metavar="UNIT", help="Of the file's forces, such as kN.")] = "",
    tolerance: Annotated[
        float | None, typer.Option(metavar="LENGTH", help="A drawing's ends this near are one node.")
    ] = None,
    skip_layer: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A layer to leave out. May be repeated.")
    ] = None,
) -> None:
    """Turn another program's truss into a problem file."""
    if out.suffix.lower() != (".toml" if files else ".xlsx"):
        cause = "a problem file ends in .toml" if files else "name a FILE to import, or an .xlsx to fill in"
        raise InputError(cause, source=str(out))
    if not files:
        write_atomically(out, blank_workbook())
        print(f"Wrote a workbook to fill in to {out}")
        return
    imported = import_truss(files, ImportOptions(length, force, tolerance, tuple(skip_layer or ())))
    document = imported.document
    save_problem_file(document, out)
    print(f"Wrote {contents_of(document)} to {out}")
    steps = advice(document)
    for title, lines in (("Skipped", imported.skipped), ("Assumed", imported.assumed), ("Next", steps)):
        if lines:
            print(f"{title}:", *lines, sep="\n  ")
