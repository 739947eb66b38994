"""Whether a housed machine is one that an engineer would build: casing, screws and mass.

The bounds are our own judgement. They are wide, since they are there to find what is silly.
"""

import math

import numpy as np
import shapely

from cq_gears import DesignError
from cq_gears.hardware.screws import Screw
from cq_gears.model.part import Role

SMALLEST_CASING = 30.0  # mm; any casing has two bearings and M3 screws
CASING_OVER_GEARS = 2.0
MOTORS_SCREWS = 6  # mm; a NEMA 34 takes M6, whatever the load
SCREW_OVER_LOAD = 100.0
SHEAR = 200.0  # MPa, on a screw's nominal section
GRAMS_FOR_A_NEWTON_METRE = 1000.0


def gear_diameter(machine):
    """Of the circle round all that the gears sweep, or the length of them if that is greater."""
    if known := machine.figures.get("gear_diameter_mm"):
        return known
    points = []
    for item in (machine.named[name] for name in machine.gears):
        part = item.part
        rims = [
            (x.outline.radii(part.module)[1], x.bottom, x.top) for x in part.rows or part.walls[:1]
        ]
        turn = np.exp(1j * np.linspace(0, 2 * math.pi, 24))
        for (radius, *heights), angle in zip(
            rims * 8, np.linspace(0, machine.loop, 8 * len(rims)), strict=True
        ):
            rim = [(x.real, x.imag, z) for x in radius * turn for z in heights]
            points.append(item.frame(angle).apply(rim))
    points = np.concatenate(points)
    across = 2 * shapely.minimum_bounding_radius(shapely.multipoints(points[:, :2]))
    return float(max(across, np.ptp(points[:, 2])))


def sizes(machine):
    screws = [x.purchase.item for x in machine.parts if x.role is Role.SCREW and x.purchase]
    motors = [np.ptp(x.triangles.box, axis=0) for x in machine.parts if x.role is Role.MOTOR]
    return {
        "gears_mm": gear_diameter(machine),
        "motor_mm": max((float(math.hypot(*x[:2])) for x in motors), default=0.0),
        "outside_mm": machine.figures["outside_diameter_mm"],
        "screw_mm": max((x.size for x in screws if isinstance(x, Screw)), default=0),
        "mass_g": float(machine.figures["mass_g"]),
    }


def proportions(mechanism):
    """The sizes and loads that are held against each other, or None if it is not rated."""
    try:
        rating = mechanism.rate()
    except DesignError:
        return None
    loads = {"peak_Nm": rating.max_peak_torque_Nm, "weakest": rating.weakest_at_peak}
    return sizes(mechanism.machine) | loads | {"warned": bool(rating.weight_warning)}


def oddities(found):
    """The names of the bounds that these `proportions` break."""
    held = max(found["gears_mm"], found["motor_mm"], SMALLEST_CASING)
    one_screw = SHEAR * math.pi / 4 * found["screw_mm"] ** 2 * found["outside_mm"] / 2000  # N·m
    broken = {
        "casing": found["outside_mm"] > CASING_OVER_GEARS * held,
        "screws": found["screw_mm"] > MOTORS_SCREWS
        and one_screw > SCREW_OVER_LOAD * found["peak_Nm"],
        "mass": found["mass_g"] > GRAMS_FOR_A_NEWTON_METRE * found["peak_Nm"],
    }
    return [name for name, is_broken in broken.items() if is_broken]
