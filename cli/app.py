"""The `paretodesk` command."""


def main() -> None:
    from paretodesk.core.algorithms import ALGORITHM_NAMES

    print("\n".join(ALGORITHM_NAMES))
