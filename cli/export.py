from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from paretodesk.cli.rank import Criteria, Maximize, Method, Weights, ranked
from paretodesk.core.decision.ranking import DEFAULT_METHOD
from paretodesk.core.wording import with_unit
from paretodesk.problems.exports import FORMATS, export_design
from paretodesk.problems.exports.handover import Handover
from paretodesk.problems.files.disk import about
from paretodesk.problems.files.project_file import load_project


def command(
    file: Annotated[Path, typer.Argument(metavar="PROJECT", help="A .pdesk file.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help=f"Its extension is one of {', '.join(FORMATS)}.")],
    weights: Weights = None,
    method: Method = None,
    criteria: Criteria = "",
    maximize: Maximize = "",
) -> None:
    """Write the best-ranked design of a project's latest front."""
    project = load_project(file)
    with about(file):
        alternatives, ranking = ranked(project, weights, method, criteria, maximize)
    run = project.latest_front_run()
    shares = {
        c.name: weight for c, weight in zip(alternatives.criteria, ranking.weights.tolist(), strict=True)
    }
    decision = replace(project.decision, method=method or DEFAULT_METHOD, weights=shares)
    handover = Handover(run, run.result.front, ranking.best, decision, alternatives.criteria, ranking)
    export_design(handover, out)
    values = zip(run.problem.objectives, handover.design.objectives, strict=True)
    summary = ", ".join(f"{objective.name} {with_unit(value, objective.unit)}" for objective, value in values)
    print(f"Wrote design {ranking.best + 1} ({summary}) to {out}")
