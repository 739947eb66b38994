"""Whether a housed machine is one that an engineer would build: casing, screws and mass."""

import numpy as np

from cq_gears import DesignError
from cq_gears.hardware.screws import Screw
from cq_gears.model.part import Role


def _box(instances):
    """The sides of the box round these, mm."""
    points = np.concatenate([x.frame(0).apply(x.part.triangles.vertices) for x in instances])
    return np.ptp(points, axis=0).round(1).tolist()


def proportions(mechanism):
    """The sizes and loads that are held against each other, or None if it is not rated."""
    machine, figures = mechanism.machine, mechanism.figures()
    try:
        rating = mechanism.rate()
    except DesignError:
        return None
    made = [x for x in machine.instances if not x.part.purchase]
    screws = [x.purchase.item for x in machine.parts if x.role is Role.SCREW and x.purchase]
    return {
        "gears_mm": figures.get("gear_diameter_mm"),
        "gear_box_mm": _box(machine.named[name] for name in machine.gears),
        "box_mm": _box(made),
        "outside_mm": figures["outside_diameter_mm"],
        "length_mm": figures.get("length_mm"),
        "screw_mm": max((x.size for x in screws if isinstance(x, Screw)), default=0),
        "mass_g": float(figures["mass_g"]),
        "material": rating.material,
        "torque_Nm": rating.max_torque_Nm,
        "peak_Nm": rating.max_peak_torque_Nm,
        "weakest": rating.weakest_at_peak,
        "warnings": list(machine.warnings),
    }
