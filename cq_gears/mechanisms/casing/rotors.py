"""What gears on fixed axes tell their casing. In N and mm."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...geometry.curves import accuracy
from ...model.design import Design
from ...model.materials import material_of
from ...model.poses import Instance
from ...rating.formulas.hertz import line_load_at
from ...rating.formulas.teeth import flank_limit, root_limit
from ...rating.statics import N_MM
from ..housing.loads import USUAL_PEAK, Loads

_ROOT_FACTOR = 4.0  # a usual tooth's root stress times its module and width, over its force
_CYCLES = 1e7
_BEYOND_TEETH = 4.0  # times their load for a long life, above which no teeth last even briefly


class Cylinder(NamedTuple):
    radius: float
    bottom: float
    top: float

    @property
    def ends(self) -> tuple[float, float]:
        return self.bottom, self.top


@dataclass(frozen=True)
class Rotor:
    """The gear of one shaft, without a bore. Torque and forces are for each N·mm at the output."""

    gear: Instance
    solid_radius: float
    """Within which it has no teeth."""
    torque: float
    force: float
    """Across its axis, of all its meshes together."""
    speed: float
    """Its turns for one of the output."""
    thrust: float = 0.0
    way: int = 1
    """Along its axis, towards the end of its shaft that leaves the casing."""
    is_overhung: bool = False
    """Whether the mate is in the way of a second bearing beyond the gear."""
    clear_from: Callable[[float], float] = lambda radius: 0.0
    """How far beyond its end a collar of this radius clears the mate."""
    widest_outer: float = math.inf
    """The outside diameter that its neighbours leave for its outer bearing, or an idler's two."""
    widest_far: float = math.inf
    room: float = math.inf
    """The radius that other stages' gears leave for what passes them."""

    @property
    def ends(self) -> tuple[float, float]:
        """The heights of its face towards the casing's outside, and of the other."""
        low, high = self.gear.span
        return (high, low) if self.way > 0 else (low, high)

    @property
    def length(self) -> float:
        return abs(self.ends[0] - self.ends[1])

    @cached_property
    def sweep(self) -> Cylinder:
        """That in which it turns."""
        part = self.gear.part
        if not part.tooth_surface:
            reach = max(wall.outline.radii(accuracy(part.module))[1] for wall in part.walls)
            return Cylinder(reach, *self.gear.span)
        x, y, z = part.tooth_surface.skin.vertices.T
        return Cylinder(float(np.hypot(x, y).max()), float(z.min()), float(z.max()))


@dataclass(frozen=True)
class Gearing:
    """`rotors` run from the input to the output, and each meshes with the one before."""

    rotors: Sequence[Rotor]
    module: float
    loads: Loads
    note: str = ""
    """What the builder must know as the last gear goes in."""


def loads_of(
    design: Design,
    ratio: float,
    module: float,
    width: float,
    radii: tuple[float, float],
    flank_share: float = 1.0,
) -> Loads:
    """At the output. The last stage has teeth of this size, and these two pitch radii.

    Its flanks bear that share of their material's limit.
    """
    material = material_of(design, "gear_material")
    compliance = 2 * material.compliance
    curvature = sum(1 / x for x in radii) / np.sin(
        np.radians(getattr(design, "pressure_angle", 20))
    )
    by_flank = line_load_at(
        flank_share * flank_limit(material, _CYCLES, compliance).permissible, curvature, compliance
    )
    by_root = root_limit(material, _CYCLES).permissible * module / _ROOT_FACTOR
    by_teeth = float(min(by_flank, by_root)) * width * radii[1]
    # Shafts for a load that breaks the teeth would only make a weak gearbox huge as well.
    most = _BEYOND_TEETH * by_teeth / N_MM
    within = {
        key: min(load, factor * most)
        for key, factor in (("torque", 1), ("peak_torque", USUAL_PEAK))
        if (load := getattr(design, key))
    }
    return Loads.of(design.model_copy(update=within), ratio, by_teeth, radii[1])
