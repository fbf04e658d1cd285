from pathlib import Path
from typing import Annotated

import typer

from paretodesk.cli.output import AsJson, note, print_json, print_table
from paretodesk.core.decision.ranking import DEFAULT_METHOD, METHODS, Ranking, rank
from paretodesk.core.errors import InputError
from paretodesk.core.wording import heading
from paretodesk.problems.files.alternatives import Alternatives, alternatives_of
from paretodesk.problems.files.disk import about
from paretodesk.problems.files.front_table import front_rows
from paretodesk.problems.files.project_file import PROJECT_SUFFIX, load_project
from paretodesk.problems.files.tables import TextTable, read_table
from paretodesk.problems.project import Project

Weights = Annotated[
    str | None,
    typer.Option(
        metavar="W1,W2", help="A weight for each criterion. Default: the project's own, else equal."
    ),
]
Method = Annotated[
    str | None, typer.Option(metavar="NAME", help=f"One of {', '.join(METHODS)}. Default: mtdm.")
]
Criteria = Annotated[str, typer.Option(metavar="A,B", help="The columns to rank by, without their units.")]
Maximize = Annotated[str, typer.Option(metavar="A", help="The criteria on which more is better.")]


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A project, or a table of alternatives.")],
    weights: Weights = None,
    method: Method = None,
    criteria: Criteria = "",
    maximize: Maximize = "",
    as_json: AsJson = False,
) -> None:
    """Rank a project's latest front, or any table of alternatives."""
    source = load_project(file) if file.suffix.lower() == PROJECT_SUFFIX else read_table(file)
    with about(file):
        alternatives, ranking = ranked(source, weights, method, criteria, maximize)
    rows = ranking.order.tolist()
    scores, ranks, tournament = ranking.scores.tolist(), ranking.ranks.tolist(), ranking.tournament.tolist()
    if as_json:
        print_json(
            [{"row": r + 1, "rank": ranks[r], "score": scores[r], "tournament": tournament[r]} for r in rows]
        )
        return
    labels, values = alternatives.labels, alternatives.values.tolist()
    headers = ["rank", "row", *(["name"] if labels else [])]
    headers += [heading(criterion.name, criterion.unit) for criterion in alternatives.criteria]
    headers += [f"T({criterion.name})" for criterion in alternatives.criteria]
    print_table(
        [*headers, "score"],
        (
            [ranks[r], r + 1, *([labels[r]] if labels else []), *values[r], *tournament[r], scores[r]]
            for r in rows
        ),
    )


def ranked(
    source: Project | TextTable, weights: str | None, method: str | None, criteria: str, maximize: str
) -> tuple[Alternatives, Ranking]:
    """Says on standard error what it ranks by, since the criteria may have been guessed."""
    given = None if weights is None else _numbers(weights)
    table = _latest_front(source) if isinstance(source, Project) else source
    alternatives = alternatives_of(table, len(given) if given else None, _names(criteria), _names(maximize))
    if given is None:
        own = isinstance(source, Project) and source.decision.weights_of(alternatives.criteria)
        given = own or [1.0] * len(alternatives.criteria)
    ranking = rank(alternatives.values, alternatives.criteria, given, method or DEFAULT_METHOD)
    terms = [
        f"{criterion.name} ({'more' if criterion.maximize else 'less'} is better, {100 * weight:.3g} %)"
        for criterion, weight in zip(alternatives.criteria, ranking.weights, strict=True)
    ]
    for line in (f"Ranked by {', '.join(terms)}.", *ranking.notes):
        note(line)
    return alternatives, ranking


def _latest_front(project: Project) -> TextTable:
    run = project.latest_front_run()
    headers, *rows = ([str(cell) for cell in row] for row in front_rows(run.problem, run.result.front))
    return TextTable(headers, rows)


def _numbers(weights: str) -> list[float]:
    numbers = []
    for position, text in enumerate(weights.split(",")):
        try:
            numbers.append(float(text))
        except ValueError:
            cause = f"'{text}' is not a number" if text.strip() else "is empty"
            raise InputError(f"weight {position + 1} {cause}: write the weights as 0.6,0.4") from None
    return numbers


def _names(text: str) -> list[str]:
    return [name for name in text.split(",") if name.strip()]
