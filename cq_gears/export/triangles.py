"""A part's surface as triangles, straight from its outlines.

Every rim is shared by index between a wall and a cap, so the mesh is closed by construction.
The kernel's mesher takes many times as long on a ring gear.
"""

import math
from dataclasses import dataclass

import mapbox_earcut
import numpy as np
import shapely

from ..errors import CheckError
from ..geometry.curves import Indices, Points, Reals, accuracy, as_xy, cross
from ..model.boundary import boundary
from ..model.parts import Part, Wall, level


@dataclass(frozen=True)
class Triangles:
    """Corners run counter-clockwise seen from outside."""

    vertices: Reals
    corners: Indices


def triangulate(part: Part) -> Triangles:
    holes, caps = boundary(part)
    blocks, corners, rims, count = [], [], {}, 0
    for wall in part.walls:
        grid = _grid(wall, 2 * accuracy(part.module))
        index = count + np.arange(grid.shape[0] * grid.shape[1]).reshape(grid.shape[:2])
        count += index.size
        blocks.append(grid.reshape(-1, 3))
        ahead = np.roll(index, -1, axis=1)
        for side in (index[:-1], ahead[:-1], ahead[1:]), (index[:-1], ahead[1:], index[1:]):
            corners.append(np.stack(side[:: -1 if wall in holes else 1], axis=-1).reshape(-1, 3))
        rims[wall, level(wall.bottom)], rims[wall, level(wall.top)] = index[0], index[-1]
    vertices = np.concatenate(blocks)
    for cap in caps:
        filled = _fill(vertices, [rims[wall, cap.height] for wall in (cap.outer, *cap.inner)])
        corners.append(filled if cap.looks_up else filled[:, ::-1])
    mesh = Triangles(vertices, np.concatenate(corners))
    if not is_closed(mesh):
        raise CheckError(f"the mesh of {part.name} is not closed. Change a dimension slightly.")
    return mesh


def is_closed(mesh: Triangles) -> bool:
    """Whether every edge is run once in each direction."""
    start, end = mesh.corners.ravel(), np.roll(mesh.corners, -1, axis=1).ravel()
    forward, backward = (
        np.sort(a * len(mesh.vertices) + b) for a, b in ((start, end), (end, start))
    )
    return bool(np.array_equal(forward, backward) and np.diff(forward).all())


def _grid(wall: Wall, tolerance: float) -> Reals:
    """Points of the wall: layer, place along the outline, XYZ."""
    heights, longest = np.array([wall.bottom, wall.top]), math.inf
    if wall.twist:
        step = math.sqrt(8 * tolerance / wall.outline.radii(tolerance)[1])
        layers = math.ceil(abs(wall.twist[1] - wall.twist[0]) / step)
        heights = np.linspace(wall.bottom, wall.top, layers * (len(wall.twist) - 1) + 1)
        # The diagonal of a twisted quad strays by a quarter of its side times the twist.
        longest = 8 * tolerance / step
    layers_xy = as_xy(np.array([wall.points(height, tolerance, longest) for height in heights]))
    return np.dstack([layers_xy, np.broadcast_to(heights[:, None], layers_xy.shape[:2])])


def _fill(vertices: Reals, rims: list[Indices]) -> Indices:
    """Triangles over a cap. Ear clipping is quick, but may skip or flatten points in a line."""
    index, ends = np.concatenate(rims), np.cumsum([len(rim) for rim in rims]).astype(np.uint32)
    points = vertices[index, :2] @ np.array([1, 1j])
    found = mapbox_earcut.triangulate_float64(as_xy(points).astype(float), ends).reshape(-1, 3)
    if len(found) != len(index) + 2 * len(rims) - 4 or np.abs(_areas(points[found])).min() < 1e-13:
        outer, *inner = (vertices[rim, :2] for rim in rims)
        pieces = shapely.constrained_delaunay_triangles(shapely.Polygon(outer, inner))
        corners = (shapely.get_coordinates(pieces) @ np.array([1, 1j])).reshape(-1, 4)[:, :3]
        order = np.argsort(points)
        found = order[np.searchsorted(points[order], corners)]
    return index[found][:, :: -1 if _areas(points[found]).sum() < 0 else 1]


def _areas(corners: Points) -> Reals:
    return cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
