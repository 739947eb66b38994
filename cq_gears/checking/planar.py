"""Signed clearance and engagement of all parts over a cycle, from their plane sections."""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..geometry.clearance import Contacts, contacts, overlap
from ..geometry.curves import Reals, accuracy
from ..model.parts import Layout
from ..progress import track
from .engagement import Grips
from .pairings import Pairing, Placements, pairings
from .result import Engagement, PairClearance

APART = 0.5
"""Modules between two bounding rings, beyond which no closer look is needed."""

_REFINED_DIPS = 3
_OVERLAP_POSES = 12


@dataclass(frozen=True)
class Survey:
    """`gaps` holds, for each pairing, the clearance of each of its pairs at each angle."""

    angles: Reals
    gaps: dict[Pairing, Reals]
    pairs: list[PairClearance]
    meshes: list[Engagement]


def tolerance(layout: Layout) -> float:
    """The penetration that two outlines of finite accuracy may show while they only touch."""
    return 2 * accuracy(layout.module)


def survey(layout: Layout) -> Survey:
    angles = np.linspace(0, layout.cycle, layout.steps + 1)
    placements = Placements.of(layout.instances, angles)
    grips = Grips(layout, placements)
    gaps: dict[Pairing, Reals] = {}
    worst: dict[object, list[PairClearance]] = {}
    for pairing in track(pairings(layout), "Measuring clearance"):
        within = grips.reach(pairing)
        meshing = within > 0
        found, gaps[pairing] = _measure(pairing, placements, within, layout.module)
        if meshing:
            grips.record(pairing, found, gaps[pairing].shape[1])
        if meshing or gaps[pairing].min() <= APART * layout.module:
            summary = _worst_approach(layout, pairing, placements, gaps[pairing], meshing)
        else:
            summary = _far_apart(layout, pairing, placements, gaps[pairing])
        worst.setdefault(tuple(pairing.pairs[0]), []).append(summary)
    for pairing in gaps:
        grips.try_turning(pairing)
    pairs = sorted(map(_over_layers, worst.values()), key=lambda pair: pair.clearance_mm)
    return Survey(angles, gaps, pairs, grips.engagements())


def mesh_clearance(layout: Layout, angles: Reals) -> Reals:
    """The least clearance of the first meshing part from its mates, at each angle."""
    driven = layout.meshes[0].first
    names = {driven, *layout.mates(driven)}
    members = tuple(item for item in layout.instances if item.name in names)
    own = [item.name for item in members].index(driven)
    placements, least = Placements.of(members, angles), np.full(len(angles), np.inf)
    for pairing in pairings(replace(layout, instances=members)):
        if (pairing.pairs == own).any():
            gaps = _measure(pairing, placements, -np.inf, layout.module)[1]
            least = np.minimum(least, gaps.min(axis=0))
    return least


def _measure(
    pairing: Pairing, placements: Placements, within: float, module: float
) -> tuple[Contacts, Reals]:
    """Where the bounding rings are well apart, their distance stands for the clearance."""
    shift, turn = placements.relative(pairing)
    gaps = pairing.ring_gap(shift).ravel()
    near = np.flatnonzero(gaps <= max(APART * module, within))
    poses = shift.ravel()[near], turn.ravel()[near]
    found = contacts(pairing.first, pairing.second, *poses, within=within)
    gaps[near] = found.least(len(near))
    return replace(found, pose=near[found.pose]), gaps.reshape(shift.shape)


def _far_apart(
    layout: Layout, pairing: Pairing, placements: Placements, gaps: Reals
) -> PairClearance:
    row, step = np.unravel_index(gaps.argmin(), gaps.shape)
    first, second = pairing.pairs[row]
    middle = (placements.shift[first, step] + placements.shift[second, step]) / 2
    names = layout.instances[first].name, layout.instances[second].name
    place, angle = (middle.real, middle.imag, pairing.cut), math.degrees(placements.angles[step])
    return PairClearance(*names, float(gaps.min()), 0.0, angle, place, meshing=False)


def _worst_approach(
    layout: Layout, pairing: Pairing, placements: Placements, gaps: Reals, meshing: bool
) -> PairClearance:
    """Zoom in on the deepest dips of the sampled clearance."""
    beside = np.pad(gaps, ((0, 0), (1, 1)), mode="edge")
    dips = (gaps <= beside[:, :-2]) & (gaps <= beside[:, 2:])
    order = np.argsort(np.where(dips, gaps, np.inf), axis=None)[: min(_REFINED_DIPS, dips.sum())]
    rows, steps = np.divmod(order, gaps.shape[1])
    instances = [tuple(layout.instances[i] for i in pairing.pairs[row]) for row in rows]
    centres, span = placements.angles[steps], layout.cycle / layout.steps
    offsets = np.linspace(-1, 1, 9) if gaps.shape[1] > 1 else np.zeros(1)
    for _ in range(3 if gaps.shape[1] > 1 else 1):
        angles = np.clip(centres[:, None] + span * offsets, 0, layout.cycle)
        placed = [Placements.of(two, row) for two, row in zip(instances, angles, strict=True)]
        back = np.concatenate([two.turn[0].conj() for two in placed])
        shift = np.concatenate([two.shift[1] - two.shift[0] for two in placed]) * back
        turn = np.concatenate([two.turn[1] for two in placed]) * back
        groups = np.arange(angles.size) // len(offsets)
        found = contacts(pairing.first, pairing.second, shift, turn, groups=groups)
        least = found.least(angles.size).reshape(angles.shape)
        centres, span = angles[np.arange(len(rows)), least.argmin(axis=1)], span / 4
        if np.ptp(gaps.min(axis=0)) < 4 * pairing.first.tolerance:
            break  # conjugate flanks keep their distance: what is left is sampling noise
    closest = int(np.argmin(found.gap))
    pose, gap = found.pose[closest], float(found.gap[closest])
    dip, column = divmod(int(pose), len(offsets))
    point = placed[dip].shift[0, column] + placed[dip].turn[0, column] * found.point[closest]
    area = 0.0
    if gap < 0:
        deepest = np.argsort(gaps, axis=None)[: _OVERLAP_POSES if gap < -tolerance(layout) else 0]
        shifts, turns = (x.ravel()[deepest] for x in placements.relative(pairing))
        poses = [(shift[pose], turn[pose]), *zip(shifts, turns, strict=True)]
        area = max(shapely.area(overlap(pairing.first, pairing.second, *x)) for x in poses)
    first, second = instances[dip]
    angle = math.degrees(angles[dip, column])
    place = float(point.real), float(point.imag), pairing.cut
    return PairClearance(
        first.name, second.name, gap, float(area * pairing.height), angle, place, meshing
    )


def _over_layers(layers: list[PairClearance]) -> PairClearance:
    worst = min(layers, key=lambda layer: layer.clearance_mm)
    volume = sum(layer.overlap_mm3 for layer in layers)
    return replace(worst, overlap_mm3=volume)
