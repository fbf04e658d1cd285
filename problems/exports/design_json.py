"""The design, its limits, its ranking and its run, for another program."""

import json
import math
from dataclasses import asdict

from paretodesk.problems.exports.handover import Handover


def render(handover: Handover) -> bytes:
    run, design, ranking, row = handover.run, handover.design, handover.ranking, handover.row
    problem = run.problem
    inspection = problem.inspect(design.values)
    criteria = [criterion.name for criterion in handover.criteria]
    units = [(named.name, named.unit) for named in inspection.quantities]
    units += [(named.name, named.unit) for named in problem.variables]
    units += [(named.name, named.unit) for named in problem.objectives]
    content = {
        "problem": problem.name,
        "objectives": dict(
            zip((o.name for o in problem.objectives), design.objectives.tolist(), strict=True)
        ),
        "variables": {
            v.name: v.shown(value) for v, value in zip(problem.variables, design.values, strict=True)
        },
        "quantities": {q.name: q.value if math.isfinite(q.value) else None for q in inspection.quantities},
        "units": {name: unit for name, unit in units if unit},
        "maximized": [objective.name for objective in problem.objectives if objective.maximize],
        "limits": [asdict(limit) for limit in inspection.limits],
        "ranking": {
            "method": handover.decision.method,
            "weights": dict(zip(criteria, ranking.weights.tolist(), strict=True)),
            "tournament": dict(zip(criteria, ranking.tournament[row].tolist(), strict=True)),
            "score": float(ranking.scores[row]),
            "rank": int(ranking.ranks[row]),
            "row": row + 1,
            "designs": len(handover.front),
        },
        "run": {**asdict(run.options), "evaluations": run.result.evaluations, "version": run.version},
    }
    return (json.dumps(content, indent=2) + "\n").encode()
