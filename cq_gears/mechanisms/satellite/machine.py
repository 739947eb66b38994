"""The satellite machine as a mechanism."""

import math
from functools import cached_property
from typing import Any, get_args

import numpy as np

from ...geometry.contact import contact_ratios
from ...geometry.curves import Points, Reals
from ...geometry.motion import Poses
from ...model.mechanism import Mechanism
from ...model.mounting import radii
from ...model.parameters import chosen
from ...model.parts import (
    BLUE,
    GOLD,
    STEEL,
    Instance,
    Layout,
    Mesh,
    Part,
    resolving_steps,
    turning,
    walls,
)
from ...model.results import Plot, Series, Table
from .design import SatelliteDesign, Variant
from .gears import cut_gears
from .housing import derive_ports, housing_parts, with_housing_sizes
from .hydraulics import Hydraulics


class SatelliteMachine(Mechanism[SatelliteDesign]):
    """A sun of M waves in a ring of N waves, with M + N round satellites floating between.

    The method is Volkov and Alekseeva's; the defaults are their example.

    >>> machine = SatelliteMachine(variant="B")
    >>> machine.check(kernel=False).verdict
    'runs free'
    """

    type_name = "satellite-machine"
    _design_class = SatelliteDesign
    _default_variants = get_args(Variant)
    _compared_part = "ring"

    def _lay_out(self, design: SatelliteDesign) -> tuple[SatelliteDesign, Layout]:
        module = design.module
        design = design.fitted(module)
        self._gears = gears = cut_gears(design)
        cavity = radii(gears.ring, module)[1]
        design = design.with_bore(gears.sun, module).with_rim(cavity, module)
        design = with_housing_sizes(design, gears)
        rim, proud = design.rim(cavity), design.face_play / 2 if design.housing else 0.0
        self._outside_diameter = 2 * (cavity + design.rim_width)
        sun = walls([gears.sun, *design.sun_holes()], 0, design.width)
        ring = walls([gears.ring, *rim], -proud, design.width + proud)
        teeth = walls([gears.satellite.outline], 0, design.width)
        satellite = Part("satellite", tuple(teeth), module, BLUE)
        satellites = [
            Instance(f"satellite_{index + 1}", satellite, self._poses(index), floating=True)
            for index in range(design.satellites)
        ]
        instances = [
            Instance("sun", Part("sun", tuple(sun), module, GOLD), turning(1)),
            Instance("ring", Part("ring", tuple(ring), module, STEEL), turning()),
            *satellites,
        ]
        if design.housing:
            self._ports, self._timing = derive_ports(design, gears)
            instances += housing_parts(design, self._ports, rim)
        meshes = [
            Mesh(item.name, (gear,), design.backlash)
            for item in satellites
            for gear in ("sun", "ring")
        ]
        # Turning the sun by a wave of either gear only renumbers the satellites.
        repeats = math.lcm(design.sun_waves, design.ring_waves)
        passing_teeth = design.sun_teeth * design.ring_waves / design.satellites / repeats
        steps = resolving_steps(passing_teeth, design.sun_teeth)
        return design, Layout(
            tuple(instances), tuple(meshes), module, 2 * math.pi / repeats, steps, 2 * math.pi
        )

    def _poses(self, satellite: int) -> Poses:
        kinematics = self._gears.kinematics

        def poses(angles: Reals) -> tuple[Points, Reals]:
            return kinematics.running.poses(kinematics.phases(angles, satellite))

        return poses

    def _variant(self, name: str) -> tuple[str, dict[str, Any]]:
        variant = chosen("variant", name, self._default_variants)
        return variant, {"variant": variant}

    def _output(self, angles: Reals) -> Reals:
        """With no output shaft, this is how far the first satellite has gone round."""
        kinematics = self._gears.kinematics
        return kinematics.running.carrier(kinematics.phases(angles, 0))

    @property
    def _law_period(self) -> float:
        return math.radians(self.hydraulics.chamber_cycle)

    def _phases(self) -> tuple[str, Reals, Reals]:
        kinematics = self._gears.kinematics
        phases = np.linspace(0, kinematics.period, 4 * self._layout.steps + 1)
        return "phase φ1, °", np.degrees(phases), phases + kinematics.running.carrier(phases)

    def _motion_plots(self) -> list[Plot]:
        table = self.motion()

        def differences(title: str, unit: str, base: str, **columns: str) -> Plot:
            series = [
                Series(
                    label.replace("_", "-"), table["phi1_deg"], np.subtract(table[x], table[base])
                )
                for label, x in columns.items()
            ]
            return Plot(title, "phase φ1, °", unit, series)

        return [
            differences("Correction of the spin", "°", "phic2_deg", A="phic2_A_deg"),
            differences(
                "Correction of the radius",
                "mm",
                "r1_mm",
                B="r2_B_mm",
                B_published="r2_B_published_mm",
            ),
        ]

    @cached_property
    def hydraulics(self) -> Hydraulics:
        return Hydraulics(self.design, self._gears)

    def _faults(self) -> list[str]:
        return self._timing.faults if self.design.housing else []

    def motion(self, step: float | None = None) -> Table:
        """The paper's table over half a wave of the sun, every `step` degrees of φ1."""
        kinematics = self._gears.kinematics
        phases = self._stations(kinematics.period / 2, 0.3 if step is None else step)
        ring_angles = phases * kinematics.wave_ratio
        return Table.from_columns(
            phi1_deg=np.degrees(phases).round(9),
            r1_mm=kinematics.radius(phases),
            phic1_deg=np.degrees(kinematics.sun_spin(phases)),
            phi2_deg=np.degrees(ring_angles).round(9),
            phic2_deg=np.degrees(kinematics.ring_spin(ring_angles)) + 0.0,
            phic2_A_deg=np.degrees(kinematics.corrected("A").spin(phases)) + 0.0,
            r2_B_published_mm=kinematics.published_radius(phases),
            r2_B_mm=kinematics.radius(kinematics.corrected("B").carrier.inverse()(ring_angles)),
        )

    def figures(self) -> dict[str, Any]:
        design, gears, hydraulics = self.design, self._gears, self.hydraulics
        motions = {"sun": gears.kinematics.sun_motion, "ring": gears.kinematics.ring_motion}
        phases = np.linspace(0, gears.kinematics.period / 2, 181)
        found: dict[str, Any] = {
            "displacement_cm3": hydraulics.displacement,
            "flow_ripple_percent": 100 * hydraulics.ripple,
            "outside_diameter_mm": self._outside_diameter,
        }
        for name, motion in motions.items():
            angles = np.degrees(gears.pressure_angles(motion, phases))
            found[f"{name}_pressure_angle_deg"] = [float(angles.min()), float(angles.max())]
        for name, motion in motions.items():
            mate = self.parts[name].section()
            ratios = contact_ratios(gears.satellite, motion, mate, design.backlash / 2)
            found[f"{name}_contact_ratio"] = float(ratios.min())
        found |= {
            "thinnest_sun_tip_mm": gears.sun.thinnest_tip(design.sun_teeth),
            "thinnest_ring_tip_mm": gears.ring.thinnest_tip(design.ring_teeth),
            "satellite_tip_mm": gears.satellite.outline.thinnest_tip(design.satellite_teeth),
            "ring_teeth": design.ring_teeth,
            "mean_radius_mm": gears.kinematics.mean_radius,
            "crest_gap_mm": gears.crest_gap,
            "satellite_gap_mm": gears.satellite_gap,
            "dead_volume_cm3": hydraulics.dead_volume,
            "torque_Nm_per_MPa": hydraulics.torque(1),
        }
        if design.housing:
            found["port_area_mm2"] = self._ports.inlets[0].area
            found["open_to_both_deg"] = self._timing.open_to_both
            found["closed_to_both_deg"] = self._timing.closed_to_both
        return found

    def _plots(self) -> list[Plot]:
        gears, hydraulics = self._gears, self.hydraulics
        phases = np.linspace(0, gears.kinematics.period, 181)
        pressure = np.degrees(gears.pressure_angles(gears.kinematics.ring_motion, phases))
        stroke = np.linspace(0, hydraulics.chamber_cycle, 31)
        volumes = [hydraulics.chamber_volume(angle) / 1000 for angle in stroke]
        turn = np.linspace(0, 360 / self.design.sun_waves, 721)
        sun = "sun angle, °"
        return [
            Plot.of("Pressure angle at the ring", "phase φ1, °", "°", np.degrees(phases), pressure),
            Plot.of("Volume of one chamber", sun, "cm³", stroke, volumes),
            Plot.of("Instantaneous flow", sun, "cm³ per revolution", turn, hydraulics.flow(turn)),
        ]
