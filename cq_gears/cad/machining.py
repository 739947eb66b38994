"""Turned and milled features of the classic gears, cut by the kernel."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import cadquery as cq
from OCP.Standard import Standard_Failure
from OCP.StdFail import StdFail_NotDone

from ..errors import DesignError

if TYPE_CHECKING:
    from ..classic.features import Profile, Spokes


def machined(
    solid: cq.Solid,
    profiles: "Sequence[Profile]",
    spokes: "Spokes | None" = None,
    hub: cq.Solid | None = None,
) -> cq.Solid:
    tools = [_turned(profile) for profile in profiles] + ([_windows(spokes)] if spokes else [])
    if not tools and hub is None:
        return solid
    for tool in tools:
        solid = solid.cut(tool)
    if hub is not None:
        solid = solid.fuse(hub)
    if len(solid.Solids()) != 1 or not solid.isValid():
        raise DesignError(
            "the chamfers, recesses and spokes do not leave one valid solid. Make them smaller."
        )
    return solid.Solids()[0]


def _turned(profile: "Profile") -> cq.Solid:
    return cq.Workplane("XZ").polyline(profile).close().revolve(360, (0, 0), (0, 1)).val()


def _windows(spokes: "Spokes") -> cq.Shape:
    windows = cq.Workplane().workplane(offset=-1).circle(spokes.outer_radius)
    if spokes.inner_radius:
        windows = windows.circle(spokes.inner_radius)
    windows, length = windows.extrude(spokes.height + 2), 1.1 * spokes.outer_radius
    bar = cq.Workplane().box(length, spokes.width, 4 * spokes.height + 4, (False, True, True))
    try:
        for index in range(spokes.count):
            windows = windows.cut(bar.rotate((0, 0, 0), (0, 0, 1), 360 * index / spokes.count))
        if spokes.fillet:
            rounded = [
                cq.Workplane(obj=x).edges("|Z").fillet(spokes.fillet) for x in windows.solids()
            ]
            windows = cq.Workplane(obj=cq.Compound.makeCompound([x.val() for x in rounded]))
        if windows.solids().size() == spokes.count and windows.val().isValid():
            return windows.val()
    except (Standard_Failure, StdFail_NotDone, ValueError):
        pass
    raise DesignError(
        "the spokes leave no windows that can be cut. Use a smaller spoke_width or spoke_fillet."
    )
