"""A truss as arrays, in its file's units. Nodes and members are in the file's order."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from paretodesk.core.arrays import Bools, Floats, Ints
from paretodesk.problems.units import Units


@dataclass(frozen=True)
class Group:
    """Members that share a material and an area."""

    name: str
    material: str
    modulus: float
    unit_weight: float | None
    area: float | None
    bounds: tuple[float, float] | None
    """The least and the largest area, if the area is a variable."""


@dataclass(frozen=True, eq=False)
class Truss:
    units: Units
    node_ids: tuple[str, ...]
    coordinates: Floats
    """(nodes, axes), with 2 or 3 axes."""
    held: Bools
    """(nodes, axes)"""
    supported_nodes: Ints
    member_ids: tuple[str, ...]
    ends: Ints
    """(members, 2) node positions."""
    group_of: Ints
    """(members,) group positions."""
    groups: tuple[Group, ...]
    case_names: tuple[str, ...]
    loads: Floats
    """(cases, nodes, axes)"""

    @property
    def axes(self) -> str:
        return "xyz"[: self.coordinates.shape[1]]

    @cached_property
    def spans(self) -> Floats:
        """(members, axes), from the first end to the second."""
        return self.coordinates[self.ends[:, 1]] - self.coordinates[self.ends[:, 0]]

    @cached_property
    def lengths(self) -> Floats:
        lengths: Floats = np.linalg.norm(self.spans, axis=1)
        return lengths

    @cached_property
    def moduli(self) -> Floats:
        """(members,)"""
        return np.array([group.modulus for group in self.groups])[self.group_of]

    @cached_property
    def group_lengths(self) -> Floats:
        return np.bincount(self.group_of, self.lengths, len(self.groups)).astype(float)

    @cached_property
    def group_weights(self) -> Floats | None:
        """Each group's weight for each unit of its area. None unless every material has a weight."""
        unit_weights = [group.unit_weight for group in self.groups]
        return None if None in unit_weights else np.array(unit_weights, dtype=float) * self.group_lengths

    @cached_property
    def size(self) -> float:
        """The diagonal of the box around the members."""
        return float(np.linalg.norm(np.ptp(self.coordinates[self.ends.ravel()], axis=0)))

    @cached_property
    def free(self) -> Bools:
        """(nodes, axes): the unknowns. A flat truss that is loaded in its own plane stays in that plane."""
        connected = np.isin(np.arange(len(self.node_ids)), self.ends)
        free: Bools = ~self.held & connected[:, None]
        flat = np.flatnonzero(np.ptp(self.coordinates[connected], axis=0) <= 1e-12 * self.size)
        if len(self.axes) == 3 and len(flat) and not self.loads[:, free[:, flat[-1]], flat[-1]].any():
            free[:, flat[-1]] = False
        return free
