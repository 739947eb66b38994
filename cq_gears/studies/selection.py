"""From a need to the best gearbox of each kind."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from ..model.design import tidy
from ..model.parameters import ParameterError
from ..model.results import Plot, Series, Table
from .need import Need
from .outcomes import Gearbox, Outcome, TooLong, TooWeak, Unbuildable
from .workers import run_all

# The slowest first, so that the cores finish together.
FAMILY_NAMES = ("cycloidal", "multi-stage", "wolfrom", "stepped", "simple", "train", "worm")
_SURE_SHARE = 0.97  # of a torque that was nearly carried, so that a new search finds it
_RANKS = {
    "size": ("outside_diameter_mm", 1),
    "efficiency": ("efficiency_percent", -1),
    "torque": ("max_torque_Nm", -1),
    "lost-motion": ("lost_motion_arcmin", 1),
    "parts": ("bought_parts", 1),
    "mass": ("mass_g", 1),
}


@dataclass(frozen=True)
class Selection:
    """The gearboxes that `select` found. The best comes first."""

    designs: Sequence[Gearbox]

    def table(self) -> Table:
        """One row for each gearbox."""
        rows = (
            {"rank": rank, **x.to_dict(), "warnings": len(x.warnings)}
            for rank, x in enumerate(self.designs, 1)
        )
        return Table([{key: x for key, x in row.items() if key != "parameters"} for row in rows])

    @property
    def plots(self) -> list[Plot]:
        """What each gives for its size."""
        return [
            Plot(
                title,
                "outside diameter, mm",
                unit,
                [
                    Series(x.family, [x.outside_diameter_mm], [getattr(x, key)], "dots")
                    for x in self.designs
                ],
            )
            for title, unit, key in (
                ("Efficiency", "%", "efficiency_percent"),
                ("Lost motion", "arcmin", "lost_motion_arcmin"),
                ("Bought parts", "count", "bought_parts"),
            )
        ]


def select(
    ratio: float | str,
    *,
    tolerance: float | str = "2%",
    torque: float | None = None,
    speed: float | None = None,
    max_diameter: float | None = None,
    motor: str = "none",
    fit: str = "machined",
    material: str | None = None,
    rank: str = "size",
    peak_torque: float | None = None,
    radial_load: float | None = None,
    radial_load_distance: float | None = None,
    life: float | None = None,
    max_length: float | None = None,
    through_bore: float | None = None,
    layout: str | None = None,
) -> Selection:
    """The smallest gearbox of each kind that carries `torque` N·m at `speed` rpm of its input.

    `tolerance` of the ratio is absolute, or relative as in "2%". `rank` is "size", "efficiency",
    "torque", "lost-motion", "parts" or "mass". The other loads are the design keys of those names.
    """
    need = Need.stated(
        {"ratio": ratio, "tolerance": tolerance, "torque": torque, "speed": speed, "rank": rank}
        | {"max_diameter": max_diameter, "motor": motor, "fit": fit, "material": material}
        | {"peak_torque": peak_torque, "life": life, "layout": layout, "max_length": max_length}
        | {"radial_load": radial_load, "radial_load_distance": radial_load_distance}
        | {"through_bore": through_bore}
    )
    return gathered(need, run_all(partial(searched, need), FAMILY_NAMES, "Searching"))


def gathered(need: Need, outcomes: Sequence[Outcome | Exception]) -> Selection:
    """From what was `searched` for each family."""
    if crash := next((x for x in outcomes if isinstance(x, Exception)), None):
        raise crash
    found = [x for x in outcomes if isinstance(x, Gearbox)]
    fitting = [x for x in found if x.outside_diameter_mm <= (need.max_diameter or math.inf)]
    if not fitting:
        raise _binding(need, outcomes)
    key, sense = _RANKS[need.rank]
    if need.rank == "size" and need.motor == "outrunner":
        key = "length_mm"  # the motor sets most of a joint's width, and the gears its length
    return Selection(
        sorted(
            fitting,
            key=lambda x: (
                bool(x.warnings),
                sense * round(getattr(x, key) or 0, 1 if need.rank == "size" else 6),
                -x.efficiency_percent,
            ),
        )
    )


def searched(need: Need, family: str) -> Outcome:
    # Only the workers need the mechanisms, so nobody waits for them to load twice.
    from .trials import best_of

    return best_of(family, need)


def _binding(need: Need, outcomes: Sequence[object]) -> ParameterError:
    """Which limit leaves no machine, and how far it must give."""
    if too_large := [x for x in outcomes if isinstance(x, Gearbox)]:
        best = min(too_large, key=lambda x: x.outside_diameter_mm)
        diameter = math.ceil(best.outside_diameter_mm)
        return ParameterError(
            "max_diameter",
            f"the diameter binds: the smallest gearbox for this need is a {best.family} one of "
            f"{diameter} mm, {diameter - need.max_diameter:g} mm too large. Allow {diameter} mm"
            + (", or use less torque or a stronger material." if need.torque else "."),
        )
    if too_long := [x for x in outcomes if isinstance(x, TooLong)]:
        shortest = min(too_long, key=lambda x: x.length)
        length = math.ceil(shortest.length)
        return ParameterError(
            "max_length",
            f"the length binds: the shortest gearbox that was found for this need is a "
            f"{shortest.family} one of {length} mm. Allow {length} mm.",
        )
    if carried := [x for x in outcomes if isinstance(x, TooWeak)]:
        strongest = max(carried, key=lambda x: x.share)
        if not strongest.share:
            return ParameterError(
                "radial_load",
                f"the radial load binds: it is too much by itself for the {strongest.weakest} of "
                "the largest gearbox that was tried. Use less of it, or a shorter distance.",
            )
        loads = (need.torque, "N·m"), (need.peak_torque, "N·m peak")
        most = " and ".join(
            f"{tidy(_SURE_SHARE * strongest.share * x):g} {unit}" for x, unit in loads if x
        )
        if strongest.by_motor:
            return ParameterError(
                "motor",
                f"the motor binds: at this ratio the socket for a {need.motor}'s shaft gives "
                f"at most {most} at the output. Ask for that, or use a larger motor or a stronger "
                "material.",
            )
        return ParameterError(
            "torque",
            f"the torque binds: the strongest gearbox that was found carries {most}, and fails at "
            f"its {strongest.weakest}. Ask for that, or use less speed or a stronger material.",
        )
    if refused := next((x for x in outcomes if isinstance(x, Unbuildable)), None):
        limit = "through bore" if need.through_bore else "torque"
        return ParameterError(
            limit.replace(" ", "_"),
            f"the {limit} binds, since no housing suits it: {refused.cause} Ask for less.",
        )
    return ParameterError(
        "ratio",
        f"the ratio binds: no gearbox has {need.ratio:g} ± {need.tolerance:g}. Allow a larger "
        "tolerance.",
    )
