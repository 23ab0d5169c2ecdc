"""Distances in km, on the sphere or on a plane."""

from dataclasses import dataclass

import numpy as np

from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.geography.systems import is_geographic, km_per_unit

EARTH_RADIUS = 6371.0088


@dataclass(frozen=True)
class Sites:
    """Points in space, in km. On the sphere, the straight line between two is their chord."""

    xyz: FloatArray
    spherical: bool

    @classmethod
    def of(cls, points: FloatArray, system: str) -> "Sites":
        """From coordinates of shape (n, 2), longitude first."""
        points = np.asarray(points, dtype=float)
        if not is_geographic(system):
            xyz = np.column_stack([points * km_per_unit(system), np.zeros(len(points))])
            return cls(xyz, spherical=False)
        lon, lat = np.radians(points.T)
        unit = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
        return cls(EARTH_RADIUS * np.column_stack(unit), spherical=True)

    def __len__(self) -> int:
        return len(self.xyz)

    def __getitem__(self, which: IntArray | Mask | slice) -> "Sites":
        return Sites(self.xyz[which], self.spherical)

    def along_surface(self, chord: FloatArray) -> FloatArray:
        if not self.spherical:
            return chord
        return 2 * EARTH_RADIUS * np.arcsin(np.minimum(chord / (2 * EARTH_RADIUS), 1))

    def to(self, other: "Sites") -> FloatArray:
        """The distance from each site to the one at the same position in `other`."""
        return self.along_surface(np.linalg.norm(self.xyz - other.xyz, axis=-1))

    def matrix(self, other: "Sites | None" = None) -> FloatArray:
        from scipy.spatial.distance import cdist

        if other is None:
            other = self
        return self.along_surface(cdist(self.xyz, other.xyz))

    def nearest(self, other: "Sites") -> tuple[IntArray, FloatArray]:
        """For each site, the nearest of `other` and its distance."""
        from scipy.spatial import KDTree

        chord, position = KDTree(other.xyz).query(self.xyz)
        return position, self.along_surface(chord)


def within_distance(area: FloatArray) -> FloatArray:
    """The mean distance between two points of a disc with this area."""
    return 128 / (45 * np.pi) * np.sqrt(area / np.pi)
