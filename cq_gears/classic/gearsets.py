"""Planetary gearsets of the classic gears, with ring = sun + 2 · planet."""

import cmath
import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field

from ..errors import DesignError
from ..mechanisms.planetary.clocking import planet_rotation, ring_rotation
from ..model.parameters import Parameters
from .features import Features, RingFeatures
from .gears import HerringboneGear, HerringboneRingGear, RingGear, SpurGear

if TYPE_CHECKING:
    import cadquery as cq


class _Planets(Parameters):
    n_planets: int = Field(default=3, ge=1, le=100)


class PlanetaryGearset:
    """`profile_shift` is the sun's. Planets and ring take its opposite, which keeps the orbit.

    Where the counts do not allow even spacing, each planet takes the nearest place that meshes.
    """

    _members: ClassVar[tuple[type[SpurGear], type[RingGear]]] = SpurGear, RingGear

    def __init__(
        self,
        module: float,
        sun_teeth_number: int,
        planet_teeth_number: int,
        width: float,
        rim_width: float,
        n_planets: int,
        pressure_angle: float = 20.0,
        helix_angle: float = 0.0,
        clearance: float = 0.0,
        backlash: float = 0.0,
        *,
        profile_shift: float = 0.0,
        **build_params: Any,
    ) -> None:
        Features.parse(build_params)
        self.build_params = build_params
        self.n_planets = _Planets.parse({"n_planets": n_planets}).n_planets
        gear, ring = self._members
        shared: dict[str, Any] = {
            "module": module,
            "width": width,
            "pressure_angle": pressure_angle,
        }
        shared |= {"clearance": clearance, "backlash": backlash}
        self.sun = gear(
            teeth_number=sun_teeth_number,
            helix_angle=helix_angle,
            profile_shift=profile_shift,
            **shared,
        )
        shared |= {"helix_angle": -helix_angle, "profile_shift": -profile_shift}
        self.planet = gear(teeth_number=planet_teeth_number, **shared)
        self.ring = ring(teeth_number=self.sun.z + 2 * self.planet.z, rim_width=rim_width, **shared)
        # Cut by the planet itself, the ring's tips cannot interfere with it.
        self.ring._cut_with(self.planet.z, -profile_shift)
        self.orbit_r = self.sun.r0 + self.planet.r0
        stations = self.sun.z + self.ring.z
        spacing = 2 * self.orbit_r * math.sin(math.pi * (stations // self.n_planets) / stations)
        if self.n_planets > 1 and spacing < 2 * self.planet.ra:
            raise DesignError(
                f"{self.n_planets} planets would collide: they are {2 * self.planet.ra:g} mm "
                f"across and {spacing:.2f} mm apart. Use fewer planets or a larger sun."
            )

    def assemble(
        self,
        build_sun: bool = True,
        build_planets: bool = True,
        build_ring: bool = True,
        sun_build_args: Mapping[str, Any] | None = None,
        planet_build_args: Mapping[str, Any] | None = None,
        ring_build_args: Mapping[str, Any] | None = None,
        **build_params: Any,
    ) -> "cq.Assembly":
        """The members in mesh. Each gets those build parameters that it has a feature for."""
        import cadquery as cq

        def add(shape: cq.Shape, name: str, colour: str, place: complex, turn: float) -> None:
            location = cq.Location((place.real, place.imag, 0), (0, 0, 1), math.degrees(turn))
            assembly.add(shape, name=name, loc=location, color=cq.Color(colour))

        shared = self.build_params | build_params
        Features.parse(shared)
        assembly, sun, planet = cq.Assembly(name="planetary"), self.sun.z, self.planet.z
        if build_sun:
            add(self.sun.build(**shared | dict(sun_build_args or {})), "sun", "gold", 0j, 0)
        if build_planets:
            body, stations = (
                self.planet.build(**shared | dict(planet_build_args or {})),
                sun + self.ring.z,
            )
            for index in range(self.n_planets):
                angle = (
                    2
                    * math.pi
                    * ((2 * index * stations + self.n_planets) // (2 * self.n_planets))
                    / stations
                )
                place, turn = cmath.rect(self.orbit_r, angle), planet_rotation(sun, planet, angle)
                add(body, f"planet_{index + 1}", "steelblue", place, turn)
        if build_ring:
            own = {key: x for key, x in shared.items() if key in RingFeatures.model_fields}
            body = self.ring.build(**own | dict(ring_build_args or {}))
            add(body, "ring", "gray", 0j, ring_rotation(sun, planet, planet, self.ring.z))
        return assembly

    def build(self, **build_params: Any) -> "cq.Shape":
        """The same as one compound, which `Workplane.gear` places."""
        return self.assemble(**build_params).toCompound()


class HerringbonePlanetaryGearset(PlanetaryGearset):
    """A planetary gearset of herringbone gears."""

    _members = HerringboneGear, HerringboneRingGear
