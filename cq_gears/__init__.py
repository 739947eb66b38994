"""Satellite machines, cycloidal drives and planetary gears for CadQuery, checked to turn.

The names in `__all__` are the public interface. They load on first use, so that importing the
package costs nothing and work without solids never loads CadQuery.
"""

from importlib import import_module as _import_module
from typing import Any as _Any

from . import _hosting
from .mechanisms.registry import MECHANISMS as _MECHANISMS

__version__ = "1.0.0"

_HOMES = {
    **dict(_MECHANISMS.values()),
    "load": "reading.design_file",
    "synthesize": "mechanisms.planetary.synthesis",
    "measure": "studies.measurement",
    "sweep": "studies.sweeping",
    "size_satellite_machine": "studies.sizing",
    **dict.fromkeys(["GearError", "DesignError", "CheckError"], "errors"),
    **dict.fromkeys(["SpurGear", "HerringboneGear"], "classic.gears"),
    **dict.fromkeys(["RingGear", "HerringboneRingGear"], "classic.gears"),
    **dict.fromkeys(["PlanetaryGearset", "HerringbonePlanetaryGearset"], "classic.gearsets"),
}
_NOT_PORTED = {
    *("BevelGear", "BevelGearPair", "RackGear", "HerringboneRackGear", "Worm"),
    *("CrossedHelicalGear", "CrossedGearPair", "HyperbolicGear", "HyperbolicGearPair"),
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> _Any:
    if name in _HOMES:
        return getattr(_import_module(f".{_HOMES[name]}", __name__), name)
    if name in _NOT_PORTED:
        raise ImportError(
            f"{name} of the older cq_gears is not yet part of this package, which has its spur, "
            "herringbone and ring gears and its planetary gearsets. For the others, install the "
            "older package in an environment of its own."
        )
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


_hosting.install()
