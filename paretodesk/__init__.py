"""ParetoDesk: find the Pareto front of a design problem, and choose a design from it.

The names in `__all__` are public. The subpackages are internal and may change in any release.
"""

from pathlib import Path as _Path

__version__ = "0.1.0"
__all__ = ["__version__"]

# A wheel has core/, gui/ and the rest inside this folder. A checkout has them beside it.
if not (_Path(__file__).parent / "core").is_dir():
    __path__.append(str(_Path(__file__).parent.parent))
