"""A satellite pump or motor. Open this in CQ-editor and press F5. Lengths are mm."""

from cq_gears import SatelliteMachine

variant = "B"
module = 1.0
sun_waves = 2
ring_waves = 3
sun_teeth = 40
satellite_teeth = 10
noncircularity = 0.155
width = 10.0
fit = "machined"
housing = False
angle = 15.0

machine = SatelliteMachine(
    variant=variant,
    module=module,
    sun_waves=sun_waves,
    ring_waves=ring_waves,
    sun_teeth=sun_teeth,
    satellite_teeth=satellite_teeth,
    noncircularity=noncircularity,
    width=width,
    fit=fit,
    housing=housing,
)
print("The machine", machine.check(kernel=False).verdict)
show_object(machine.assembly(angle), name="satellite_machine")
