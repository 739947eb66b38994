"""The mechanisms, by the `type` of their design files."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..model.mechanism import Mechanism

MECHANISMS = {
    "satellite-machine": ("SatelliteMachine", "mechanisms.satellite.machine"),
    "cycloidal-drive": ("CycloidalDrive", "mechanisms.cycloidal.drive"),
    "elliptical-planetary": ("EllipticalPlanetary", "mechanisms.elliptical.planetary"),
    "planetary": ("Planetary", "mechanisms.planetary.gearbox"),
    "stepped-planetary": ("SteppedPlanetary", "mechanisms.planetary.gearbox"),
}


def mechanism_class(type_name: object) -> "type[Mechanism[Any]]":
    from ..model.parameters import chosen

    name, module = MECHANISMS[chosen("type", type_name, tuple(MECHANISMS))]
    return getattr(import_module(f"cq_gears.{module}"), name)
