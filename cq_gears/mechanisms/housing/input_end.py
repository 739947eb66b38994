"""The input shaft's lower end: a stub for the user's coupling, or a socket for a motor."""

import cmath
import math
from dataclasses import replace

from ...geometry.frames import Frame
from ...geometry.outline import circle, polygon, spaced
from ...hardware.bearings import Bearing, bearings
from ...hardware.bolting import Thread, bolted, counterbore, least_clamped
from ...hardware.fits import Fits
from ...hardware.joining import Mounted, running
from ...hardware.keying import keyed, with_key, with_set_screw
from ...hardware.keys import ShaftSection, key_for
from ...hardware.motors import MOTORS, Motor
from ...hardware.printing import lead_in, teardrop
from ...hardware.screws import LENGTHS, screw_up_to
from ...model.colours import PALE, TEAL
from ...model.cuts import Milled
from ...model.joints import Joint, Seat
from ...model.poses import Instance, turning
from ...model.stack import Wall
from ..attached import Attached
from .casing import Casing
from .design import Housed
from .kit import Kit

_SET_SCREW_ANGLE = math.pi / 8  # between the motor's screws and the plate's
_LARGEST_FLATTED = 8


def shaft_end(kit: Kit, shaft: Instance, stub: Wall, name: str, *, upper: bool = False) -> Joint:
    """A flat or a key on a shaft's free end, which runs along `stub`."""
    radius, low, high = stub.outline.radii(1)[1], stub.bottom, stub.top
    diameter = round(2 * radius, 6)
    joint = Joint("keyed", (shaft.name,))
    if diameter > _LARGEST_FLATTED and key_for(diameter):
        between = low + 0.1 * diameter, high - 0.1 * diameter
        joint = with_key(joint, shaft, kit.fits, ShaftSection.standard(diameter), between, name)
        return replace(joint, fitted_first=0)  # it would not pass the bearing
    # The flat runs out at 45°, so that it prints either way up.
    deep, out, way = ShaftSection.flatted(diameter).flat, radius + 1, 1 if upper else -1
    free, held = (high + 1, low + 1) if upper else (low - 1, high - 1)
    side = [
        (free, radius - deep),
        (held + way * deep, radius - deep),
        (held - way, out),
        (free, out),
    ]
    corners = [complex(height, radius) for height, radius in side[::-way]]
    cut = Milled(Wall(polygon(corners), -out, out), Frame.along((0, 1, 0)))
    return replace(joint, seats=(Seat.cut(shaft, cut),))


class InputEnd:
    """Its journal runs in a bearing in the input cover."""

    def __init__(
        self, kit: Kit, design: Housed, wanted: float, bearing: Bearing | None = None
    ) -> None:
        """Without a motor the shaft is at least `wanted` mm thick, or runs in that `bearing`."""
        self._kit, self._motor, self._name = kit, design.motor_sizes, design.motor
        printed = kit.fits.process.printed
        if motor := self._motor:
            key = key_for(motor.shaft_diameter)
            depth = (key.hub_depth if key else motor.shaft_key / 2) if motor.shaft_key else 0.0
            self._socket = motor.section(depth)
            self._set_screw = screw_up_to(max(3, 0.36 * motor.shaft_diameter))
            grip = (1.5 if printed else 1) * self._set_screw.size
            # Round a small motor the wall must leave room for the heads of its screws.
            heads = abs(motor.holes[0]) - counterbore(motor.screw_size) - kit.air
            fitting = max((x.bore for x in bearings((0, 2 * heads))), default=0.0)
            wall = kit.wall if motor.flange else min(kit.wall, fitting / 2 - self._socket.reach())
            least = 2 * (self._socket.reach() + max(grip, wall)) - 1e-9
            point = motor.shaft_diameter / 2 + depth - motor.shaft_flat
            least = max(least, math.hypot(2 * (point + LENGTHS[0]), self._set_screw.size))
            self.bearing = kit.bearing(least, "the motor's coupling")
            if motor.pilot_diameter > 2 * kit.radius + 4 * kit.wall + 16:
                smaller = (
                    list(MOTORS)[: list(MOTORS).index(name)]
                    if (name := self._name) in MOTORS
                    else []
                )
                raise kit.too_small(
                    f"the motor's pilot of {motor.pilot_diameter:g} mm is wider than the gearbox, "
                    f"whose gears are {2 * kit.radius:.0f} mm across.",
                    motor=smaller[::-1],
                )
        else:
            self.bearing = bearing or kit.bearing(
                max(wanted, 8 if printed else 5), "the input shaft"
            )

    @property
    def least_orbit(self) -> float:
        """Of the casing's bolts. The motor plate's screws lie on it too, beside the motor."""
        if not (motor := self._motor):
            return 0.0
        screw = motor.screw_size
        return max(
            motor.face / 2 + counterbore(screw) + 0.5, abs(motor.holes[0]) + 0.3 * screw.head
        )

    def placed(
        self, casing: Casing, bearing_top: float, cavity: list[Wall], thick_to: float
    ) -> tuple[Instance, Wall]:
        """The input cover with its `cavity`, and the shaft's journal up to `bearing_top`.

        The shaft is thick enough for the motor's socket up to the height `thick_to`.
        """
        kit, motor = self._kit, self._motor
        self._casing, self._bearing_bottom = casing, bearing_top - self.bearing.width
        threads = Thread.of(motor.screw_size, kit.fits).depth + 2 if motor else 0.0
        self.underside = min(
            self._bearing_bottom - kit.design.face_play - max(kit.wall, 2),
            casing.floor - casing.least_base - threads - kit.least_wall,
        )
        self._cover = kit.made(
            "input_cover", [casing.outside(self.underside, casing.floor), *cavity], PALE
        )
        end = self.underside - math.ceil(max(2 * self.bearing.bore, 15))
        if motor:
            screw = motor.screw_size
            needs = (
                self._grip_from(motor) + 1.8 * self._set_screw.size + 1,
                motor.shaft_length + 1 + kit.least_wall - (thick_to - self.underside),
                Thread.of(screw, kit.fits).depth + 2 + kit.least_wall
                if motor.flange
                else least_clamped(screw) + 2,
            )
            self._face = self.underside - math.ceil(max(needs))
            end = self._face + motor.pilot_height + kit.air
        self._journal = Wall(circle(self.bearing.bore / 2), end, bearing_top)
        return self._cover, self._journal

    def _grip_from(self, motor: Motor) -> float:
        """How far from the motor's face the socket begins to fit: a flat begins only there."""
        clear = motor.pilot_height + self._kit.air + 1
        return max(clear, 0.375 * motor.shaft_length) if motor.shaft_flat else clear

    def borne(self, shaft: Instance) -> Joint:
        mounted = Mounted(
            self.bearing,
            "input_bearing",
            self._bearing_bottom,
            "below",
            spare=self._kit.design.face_play,
        )
        return running(
            self._cover, self._kit.fits, on=shaft, at=self._journal, through=mounted
        ).bringing(shaft)

    def driven(self, shaft: Instance) -> Attached:
        """What comes last, from below: the motor on its plate, or the stub's key."""
        if self._motor:
            return self._with_motor(self._motor, shaft, self._kit.fits)
        stub = replace(self._journal, top=self.underside)
        figures: dict[str, object] = {"input_shaft_mm": self.bearing.bore}
        joint = shaft_end(self._kit, shaft, stub, "input_key")
        return Attached([], [joint], figures)

    def _with_motor(self, sizes: Motor, shaft: Instance, fits: Fits) -> Attached:
        kit, face, casing, screw = self._kit, self._face, self._casing, sizes.screw_size
        name = self._name
        designation = (
            f"NEMA {name[4:]} stepper motor"
            if name in MOTORS
            else f"motor with a face of {sizes.face:g} mm"
        )
        motor = Instance("motor", sizes.part(designation, kit.module), turning(), face)
        hub, height = (
            self.bearing.bore / 2,
            face + self._grip_from(sizes) + 0.8 * self._set_screw.size,
        )
        pilot = (sizes.pilot_diameter + fits.play) / 2
        inside = [Wall(circle(pilot), face, self.underside)]
        if pilot < hub + kit.air:
            step = face + sizes.pilot_height
            inside = [
                Wall(circle(pilot), face, step),
                Wall(circle(hub + kit.air), step, self.underside),
            ]
        out = cmath.rect(1, _SET_SCREW_ANGLE)
        access = Wall(teardrop(self._set_screw.size / 2 + 0.3), 0, casing.radius + 1)
        cuts = [Milled(access, Frame.along((out.real, out.imag, 0), (0, 0, height)))]
        plate = kit.made(
            "motor_plate", [casing.outside(face, self.underside), *inside], TEAL, cuts=cuts
        )
        if sizes.flange:
            held = bolted([motor, plate], sizes.holes, screw, fits, name="motor", sunk=False)
        else:
            # A motor's own threads are a diameter and a half deep, and a screw must not bottom.
            own = Thread(screw.tapping_drill, 1.17 * screw.size, 0.0)
            held = bolted([plate, motor], sizes.holes, screw, fits, name="motor", into=own)
        socket, depth = self._socket, (face + self._grip_from(sizes), face + sizes.shaft_length + 1)
        coupling = keyed(
            shaft, fits, socket, on=motor, tight=True, between=depth, facing=_SET_SCREW_ANGLE
        )
        mouth = circle(socket.reach(fits.press) + 0.15)
        entry = Seat.of(shaft, mouth, self._journal.bottom, depth[0], shaft.axis)
        seats = [*coupling.seats, entry]
        if fits.process.printed and socket.flat and not shaft.part.flipped:
            narrow, up = socket.diameter / 2 - socket.flat, Frame.along((0, 0, 1), (0, 0, depth[0]))
            seats.append(Seat.cut(shaft, lead_in(socket.reach(fits.press) + 0.1, narrow, up)))
        coupling = replace(coupling, seats=tuple(seats))
        point = socket.diameter / 2 + socket.key_depth - socket.flat
        coupling = with_set_screw(
            coupling, shaft, fits, self._set_screw, (point, hub), height, _SET_SCREW_ANGLE
        )
        aligned = "its key in the keyway" if socket.key_width else "its flat towards the set screw"
        rim_screw = min(screw, casing.clamp.screw, key=lambda x: x.size)  # the rim holds no thicker
        joints = [
            Joint("placed", (plate.name, motor.name)),
            held,
            coupling.bringing(
                motor, from_below=True, note=f"Turn its shaft first, to have {aligned}."
            ),
            replace(
                bolted(
                    [plate, self._cover],
                    spaced(4, casing.orbit),
                    rim_screw,
                    fits,
                    name="plate",
                    sunk=False,
                ),
                note="Turn the shaft as you tighten them, so that the motor finds its centre. "
                "Then tighten set_screw through the hole in the side of motor_plate.",
            ),
        ]
        return Attached([plate, motor], joints)
