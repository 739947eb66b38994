"""The CAD kernel's boolean intersections, held against the planar result."""

import math
from collections import Counter
from collections.abc import Iterator

import cadquery as cq
import numpy as np
import shapely

from ..cad.booleans import Common, Operand, commons, extruded
from ..errors import CheckError
from ..geometry.clearance import contacts
from ..geometry.curves import Reals
from ..model.parts import Layout
from ..progress import track
from .pairings import Pairing, Placements, pairings
from .planar import APART, tolerance

_MOST_POSES = 32  # of one pair of sections; a hundred like pins show the same two shapes
_NEAR = 0.15  # modules; the kernel gets every tooth that comes this close to the other part


def kernel_overlaps(layout: Layout, angles: Reals) -> Reals:
    """The largest overlap of any pair at each angle, mm³."""
    placements = Placements.of(layout.instances, angles)
    volumes: list[Counter[tuple[int, int]]] = [Counter() for _ in angles]
    for pairing in track(pairings(layout), "Intersecting solids"):
        for step, pair, common in _intersect(layout, pairing, placements, _MOST_POSES):
            volumes[step][pair] += common.area * pairing.height  # type: ignore[assignment]
    return np.array([max(at_angle.values(), default=0.0) for at_angle in volumes])


def overlap_assembly(layout: Layout, angle: float) -> cq.Assembly:
    placements = Placements.of(layout.instances, np.array([angle]))
    solids: dict[str, list[cq.Solid]] = {}
    for pairing in pairings(layout):
        for _, pair, common in _intersect(layout, pairing, placements):
            if common.area > tolerance(layout) * common.perimeter / 4:
                first, second = (layout.instances[index] for index in pair)
                found = extruded(common, *first.pose(angle), pairing.bottom, pairing.top)
                solids.setdefault(f"overlap_{first.name}_{second.name}", []).extend(found)
    assembly = cq.Assembly(name="overlaps")
    for name, found in solids.items():
        assembly.add(cq.Compound.makeCompound(found), name=name, color=cq.Color(1, 0, 0))
    return assembly


def _intersect(
    layout: Layout, pairing: Pairing, placements: Placements, most: int | None = None
) -> Iterator[tuple[int, tuple[int, int], Common]]:
    """The pairs of the pairing at every angle, with what the kernel finds common to both.

    Of more than `most`, the closest and an even spread of the rest are taken.
    """
    shift, turn = placements.relative(pairing)
    rows, steps = np.nonzero(pairing.ring_gap(shift) <= APART * layout.module)
    if not len(rows):
        return
    shifts, turns = shift[rows, steps], turn[rows, steps]
    near = contacts(pairing.first, pairing.second, shifts, turns, within=_NEAR * layout.module)
    gaps = near.least(len(rows))
    operands = Operand(pairing.first), Operand(pairing.second)
    poses = np.arange(len(rows))
    if most is not None and len(poses) > most:
        spread = np.linspace(0, len(poses) - 1, most * 3 // 4).astype(int)
        poses = np.union1d(spread, np.argsort(gaps)[: most // 4])
    for pose, row, step in zip(poses, rows[poses], steps[poses], strict=True):
        pair = int(pairing.pairs[row, 0]), int(pairing.pairs[row, 1])
        place = complex(shifts[pose]), complex(turns[pose])
        planar = shapely.Polygon()
        if gaps[pose] < tolerance(layout):
            planar = shapely.intersection(pairing.first.shape, pairing.second.placed(*place))
        found, marks = "failed", near.point[near.pose == pose]
        # A disc is probed by its centre alone, but may reach several teeth.
        if pairing.first.discs:
            marks = np.append(marks, pairing.first.clusters[-1][0])
        if pairing.second.discs:
            marks = np.append(marks, place[0] + place[1] * pairing.second.clusters[-1][0])
        for common in commons(*operands, *place, marks):
            slack = 4 * pairing.first.tolerance * (planar.length + common.perimeter)
            missed = gaps[pose] < -tolerance(layout) and not common.faces
            if abs(common.area - planar.area) <= slack and not missed:
                for at in [step] if shift.shape[1] > 1 else range(len(placements.angles)):
                    yield int(at), pair, common
                break
            found = f"finds {common.area * pairing.height:.6g} mm³"
        else:
            first, second = (layout.instances[index].name for index in pair)
            raise CheckError(
                f"the two checks disagree on {first} and {second} at "
                f"{math.degrees(placements.angles[step]):.3f}°: the outlines overlap by "
                f"{planar.area * pairing.height:.6g} mm³, but the kernel {found}. Nothing is "
                "proven. Where parts touch exactly, a little backlash and play help the kernel."
            )
