from paretodesk.cli.flags import AsJson
from paretodesk.cli.output import print_json, print_table
from paretodesk.core.algorithms import ALGORITHM_NAMES, find_algorithm
from paretodesk.problems.builtin import PROBLEM_NAMES, builtin_document


def command(as_json: AsJson = False) -> None:
    """List the built-in problems and the algorithms."""
    if as_json:
        print_json({"problems": PROBLEM_NAMES, "algorithms": ALGORITHM_NAMES})
        return
    print_table(["Problems", ""], ([name, builtin_document(name)["name"]] for name in PROBLEM_NAMES))
    print()
    print_table(["Algorithms", ""], ([name, find_algorithm(name).summary] for name in ALGORITHM_NAMES))
