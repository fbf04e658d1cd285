"""The problem file with the design written into it."""

from paretodesk.problems.exports.handover import Handover
from paretodesk.problems.files.problem_file import document_text


def render(handover: Handover) -> bytes:
    return document_text(handover.run.problem.pinned(handover.design.values)).encode()
