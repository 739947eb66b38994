"""Variants of the satellite machine, overlaps in red. Open this in CQ-editor and press F5."""

import cadquery as cq

from cq_gears import SatelliteMachine

variants = "0,A,B"
noncircularity = 0.155
backlash = 0.0
width = 10.0

machine = SatelliteMachine(noncircularity=noncircularity, backlash=backlash, width=width)
spacing = 1.1 * machine.figures()["outside_diameter_mm"]
for index, (name, variant) in enumerate(machine.compare(variants, kernel=False).variants.items()):
    print(name, variant.verdict, variant.reason)
    if variant.mechanism is None:
        continue
    angle = variant.check.worst_angle_deg
    gears = variant.mechanism.assembly(angle)
    gears.loc = cq.Location((index * spacing, 0, 0))
    show_object(gears, name=f"variant_{name}")
    if variant.verdict == "jams":
        overlaps = variant.mechanism.overlaps(angle)
        # Raised, since inside the gears they would be hidden.
        overlaps.loc = cq.Location((index * spacing, 0, width))
        show_object(overlaps, name=f"overlaps_{name}")
