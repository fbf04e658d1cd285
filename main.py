"""Runs ParetoDesk from a checkout: `python main.py [FILE | COMMAND ...]`."""

from paretodesk.cli.app import main

if __name__ == "__main__":
    main()
