"""The slice of a gear that lies near a mesh, for booleans whose cost grows with the edges."""

import cmath

import numpy as np
import shapely

from .curves import Points, as_xy
from .edges import Arc, Edge, Line
from .outline import Outline
from .region import Region

_FEW_EDGES = 16
_WIDEST = 0.9 * np.pi


class Cropper:
    """Cuts slices from a region along radial lines. A slice's teeth are the region's own edges."""

    def __init__(self, region: Region) -> None:
        self._region = region
        toothed = max(region.outlines, key=lambda outline: len(outline.edges))
        self._edges = toothed.edges
        self._internal = toothed is not region.outlines[region.islands[0][0]]
        self._starts = np.array([edge.start for edge in self._edges])
        # A radial line from the bottom of a gap runs through solid material.
        depth = np.abs(self._starts) * (1 if self._internal else -1)
        deepest = np.maximum(np.roll(depth, 1), np.roll(depth, -1))
        self._footholds = np.flatnonzero(depth >= deepest - 1e-9 * region.reach)
        others = [x.radii(region.tolerance) for x in region.outlines if x is not toothed]
        self._solid_from = 0.0 if self._internal else max((x[1] for x in others), default=0.0)
        self._solid_to = min(x[0] for x in others) if self._internal else np.inf

    def crop(self, near: Points, other: Region, distance: float) -> Outline | None:
        """A slice that holds the points `near`, or None if only the whole region will do.

        Bores and rims are left out, so `other`, at `distance` from the axis, must not reach them.
        """
        nearest = max(distance - other.reach, other.hollow - distance, 0.0)
        if nearest < self._solid_from or distance + other.reach > self._solid_to:
            return None
        heading = np.exp(1j * np.angle(near.sum()))
        spread = np.angle(near / heading)
        angles = np.angle(self._starts[self._footholds] / heading)
        before, after = angles < spread.min(), angles > spread.max()
        whole = len(self._region.islands) > 1 or len(self._edges) <= _FEW_EDGES
        if whole or np.ptp(spread) > _WIDEST or not before.any() or not after.any():
            return None
        first = self._footholds[before][np.argmax(angles[before])]
        last = self._footholds[after][np.argmin(angles[after])]
        count = len(self._edges)
        piece = self._closed(
            [self._edges[(first + i) % count] for i in range((last - first) % count)]
        )
        ring = shapely.linearrings(as_xy(piece.points(10 * self._region.tolerance)))
        return piece if ring.is_simple and ring.is_ccw else None

    def _closed(self, edges: list[Edge]) -> Outline:
        start, end = edges[0].start, edges[-1].end
        if not self._internal:
            return Outline((*edges, Line(end, 0j), Line(0j, start)))
        far = 2 * self._region.reach
        rim = Arc(0j, far * start / abs(start), cmath.phase(end / start) % (2 * np.pi))
        teeth = [edge.reversed() for edge in reversed(edges)]
        return Outline((Line(start, rim.start), rim, Line(rim.end, end), *teeth))
