import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from paretodesk.cli.app import INTERRUPTED, NO_FEASIBLE_DESIGN
from paretodesk.cli.output import AsJson, ProblemSource, note, print_json, warn
from paretodesk.core.algorithms import DEFAULT_ALGORITHM
from paretodesk.core.control import Control
from paretodesk.core.engine import optimize
from paretodesk.core.errors import InputError
from paretodesk.core.options import DESIGNS, EVALUATIONS, SEED, Options
from paretodesk.core.result import Result
from paretodesk.core.wording import counted
from paretodesk.problems.catalogue import find_document
from paretodesk.problems.files.disk import about, check_writable, write_atomically
from paretodesk.problems.files.front_table import front_rows
from paretodesk.problems.files.project_file import PROJECT_SUFFIX, save_project
from paretodesk.problems.files.tables import csv_bytes
from paretodesk.problems.kinds import build
from paretodesk.problems.project import Project, Run


def command(
    source: ProblemSource,
    out: Annotated[Path, typer.Option(metavar="FILE", help="A front (.csv) or a project (.pdesk).")],
    algorithm: Annotated[str, typer.Option(metavar="NAME", help="See paretodesk list.")] = DEFAULT_ALGORITHM,
    evaluations: Annotated[int, typer.Option(metavar="N", help=EVALUATIONS.help)] = Options.evaluations,
    designs: Annotated[int, typer.Option(metavar="N", help=DESIGNS.help)] = Options.designs,
    seed: Annotated[int, typer.Option(metavar="N", help=SEED.help)] = Options.seed,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="SETTING=VALUE", help="One setting of the algorithm.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Optimize a problem, and write its front."""
    if out.suffix.lower() not in (".csv", PROJECT_SUFFIX):
        raise InputError(f"--out must end in .csv (a front) or {PROJECT_SUFFIX} (a project)", source=str(out))
    options = Options(
        algorithm, evaluations, designs, seed, dict(map(split_setting, settings or ()))
    ).completed()
    document = find_document(source)
    with about(source):
        problem = build(document)
    warn(problem.warnings)
    check_writable(out)

    control = Control()
    with stop_on_interrupt(control), _progress_bar(options.evaluations) as on_progress:
        result = optimize(problem, options, control, on_progress)

    if len(result.front) and out.suffix.lower() == PROJECT_SUFFIX:
        save_project(Project(document, (Run(1, document, options, result),), options, shown=(1,)), out)
    elif len(result.front):
        write_atomically(out, csv_bytes(front_rows(problem, result.front)))
    _report(result, out, as_json)
    if control.stopped or not len(result.front):
        raise typer.Exit(INTERRUPTED if control.stopped else NO_FEASIBLE_DESIGN)


def split_setting(assignment: str) -> tuple[str, str]:
    name, equals, value = assignment.partition("=")
    if not equals:
        raise InputError(f"--set takes SETTING=VALUE, not '{assignment}'")
    return name, value


def _report(result: Result, out: Path, as_json: bool) -> None:
    for line in filter(None, (result.note, result.why_empty or result.failure_summary)):
        note(line)
    if as_json:
        counts = {"evaluations": result.evaluations, "designs": len(result.front)}
        print_json({**counts, "seconds": result.seconds, "stop_reason": result.stop_reason})
    elif len(result.front):
        spent = f"{counted(result.evaluations, 'evaluation')} in {result.seconds:.2f} s"
        print(f"{result.stop_reason}: {spent}. Wrote {counted(len(result.front), 'design')} to {out}")


@contextmanager
def stop_on_interrupt(control: Control) -> Iterator[None]:
    """Ctrl+C ends the run as Stop does, keeping what was found."""
    previous = signal.signal(signal.SIGINT, lambda *_: control.stop())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


@contextmanager
def _progress_bar(budget: int) -> Iterator[Callable[[Result], None]]:
    if not sys.stderr.isatty():
        yield _progress_lines(budget)
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Starting", total=budget)
        yield lambda now: bar.update(
            task, completed=now.evaluations, description=counted(len(now.front), "design")
        )


def _progress_lines(budget: int) -> Callable[[Result], None]:
    """For a log: a line every few seconds."""
    due = 2.0

    def report(now: Result) -> None:
        nonlocal due
        if now.seconds >= due:
            note(f"{now.evaluations:,} of {budget:,} evaluations, {counted(len(now.front), 'design')}")
            due = now.seconds + min(now.seconds, 30)

    return report
