"""Pairs that plane sections cannot judge."""

import math
from dataclasses import replace

import numpy as np
import pytest

from cq_gears import Planetary
from cq_gears.cad.assembly import assemble
from cq_gears.checking import spatial
from cq_gears.checking.overlaps import overlap_assembly
from cq_gears.extension import Frame, Instance, Part, Wall, circle, hole, orbiting, turning
from cq_gears.geometry.outline import polygon
from cq_gears.model.cuts import Milled

from ..support import checked

GEARBOX = Planetary(planets=2, sun_teeth=18, planet_teeth=18, width=4).machine
ACROSS = Frame.along((1, 0, 0))


def changed(machine, names, **changes):
    items = (replace(x, **changes) if x.name in names else x for x in machine.instances)
    return replace(machine, instances=tuple(items))


def test_a_whole_machine_on_its_side_is_the_same_machine():
    tilted = changed(GEARBOX, [x.name for x in GEARBOX.instances], axis=ACROSS)
    result, upright = checked(tilted, kernel=True), checked(GEARBOX)
    assert result.ok and result.min_clearance_mm == pytest.approx(upright.min_clearance_mm)
    assert result.pairs[0].point_mm == pytest.approx(ACROSS.apply(upright.pairs[0].point_mm))
    assert assemble(tilted, 0).toCompound().BoundingBox().xmin == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize(
    ("start", "height", "verdict"),
    [(0, 4, "runs free"), (0.05, 4, "jams"), (0, 9, "loses mesh")],
)
def test_a_mesh_between_two_axes(start, height, verdict):
    """Turned over, the sun has an axis of its own, and must turn the other way about it."""
    sun = {"axis": Frame.along((0, 0, -1), (0, 0, height)), "poses": turning(-1, start)}
    kept = tuple(x for x in GEARBOX.instances if x.name in ("sun", "planet_1"))
    pair = replace(GEARBOX, instances=kept, meshes=GEARBOX.meshes[:1], joints=(), steps=4)
    result = checked(changed(pair, ["sun"], **sun))
    assert result.verdict == verdict
    if verdict == "runs free":
        assert result.min_clearance_mm == pytest.approx(0.025, abs=0.004)


@pytest.mark.parametrize(("diameter", "length"), [(2.9, 9), (3.4, 9), (2.9, 13)])
def test_a_screw_across_a_turning_hub(diameter, length):
    """It may fill its hole, but not more, and must clear a post that it passes once in a turn."""
    body = (Wall(circle(10), -5, 5),)
    hub = Instance("hub", Part("hub", body, 1, "#808080", cuts=(hole(3, 11, ACROSS),)), turning(1))
    screw = Part("screw", (Wall(circle(diameter / 2), 1, length),), 1, "#808080")
    post = Part("post", (Wall(circle(1), -5, 5),), 1, "#808080")
    items = (
        hub,
        hub.carrying("screw", screw, 0, 0, mount=ACROSS),
        Instance("post", post, orbiting(-13, 0, 0)),
    )
    machine = replace(GEARBOX, instances=items, meshes=(), joints=(), cycle=0.1, loop=2 * math.pi)
    result = checked(machine, kernel=True)
    if (diameter, length) == (2.9, 9):
        assert result.ok and result.min_clearance_mm == pytest.approx(0.05, abs=0.004)
    elif length == 9:
        overlap = math.pi * (1.7**2 - 1.5**2) * 8
        assert result.max_overlap_mm3 == pytest.approx(overlap, rel=0.01) and not result.ok
        assert overlap_assembly(machine, 1).toCompound().Volume() == pytest.approx(overlap)
    else:
        assert {result.pairs[0].first, result.pairs[0].second} == {"screw", "post"}
        assert not result.ok and np.isclose(result.worst_angle_deg, 180, atol=10)


@pytest.mark.parametrize(("lug", "verdict"), [(False, "runs free"), (True, "jams")])
def test_only_a_plain_shaft_in_a_cut_hole_is_judged_in_one_pose(monkeypatch, lug, verdict):
    """The hole is a slot along X, in which a lug has room at the start but not later."""
    slot = Milled(Wall(polygon(np.array([-8 - 3j, 8 - 3j, 8 + 3j, -8 + 3j])), -9, 9))
    plate = Part("plate", (Wall(circle(12), 0, 5),), 1, "#808080", cuts=(slot,))
    shaft = Part("shaft", (Wall(circle(2.9, 4.0 * lug), -3, 8),), 1, "#808080")
    items = Instance("plate", plate, turning(0)), Instance("shaft", shaft, turning(1))
    machine = replace(GEARBOX, instances=items, meshes=(), joints=(), cycle=0.1, loop=2 * math.pi)
    poses, approach = [], spatial.approach
    monkeypatch.setattr(spatial, "approach", lambda *x: poses.append(x) or approach(*x))
    result = checked(machine)
    assert result.verdict == verdict and (len(poses) > 1) == lug
    assert lug or result.min_clearance_mm == pytest.approx(0.1, abs=0.004)
