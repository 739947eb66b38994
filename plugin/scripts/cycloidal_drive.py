"""A cycloidal reducer. Open this in CQ-editor and press F5. Lengths are mm."""

from cq_gears import CycloidalDrive

lobes = 19
pin_circle_radius = 50.0
pin_radius = 3.0
eccentricity = 3.75
discs = 2
width = 8.0
fit = "machined"
reducer = True
angle = 15.0

drive = CycloidalDrive(
    lobes=lobes,
    pin_circle_radius=pin_circle_radius,
    pin_radius=pin_radius,
    eccentricity=eccentricity,
    discs=discs,
    width=width,
    fit=fit,
    reducer=reducer,
)
print("The drive", drive.check(kernel=False).verdict)
show_object(drive.assembly(angle), name="cycloidal_drive")
