"""Variants of one design, side by side."""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ..checking.result import CheckResult
from ..errors import DesignError
from ..export.folder import write_folder
from ..geometry.curves import accuracy
from ..model.mechanism import Mechanism
from ..model.results import Plot, Series, Table, to_json
from ..progress import track

_MOST_VARIANTS = 12


@dataclass(frozen=True)
class Variant:
    """One that cannot be built has a `reason` and nothing else."""

    mechanism: Mechanism[Any] | None = None
    check: CheckResult | None = None
    figures: dict[str, Any] = field(default_factory=dict)
    reason: str = ""

    @property
    def ok(self) -> bool:
        return bool(self.check)

    @property
    def verdict(self) -> str:
        return "cannot be built" if self.check is None else self.check.verdict

    def to_dict(self) -> dict[str, Any]:
        if self.check is None:
            return {"ok": False, "verdict": self.verdict, "reason": self.reason, "figures": {}}
        return {**self.check.to_dict(), "figures": self.figures}


@dataclass(frozen=True)
class Comparison:
    variants: Mapping[str, Variant]

    def to_dict(self) -> dict[str, Any]:
        return {"variants": {name: variant.to_dict() for name, variant in self.variants.items()}}

    def table(self) -> Table:
        rows = []
        for name, variant in self.variants.items():
            headline = {} if variant.check is None else variant.check.headline
            rows.append(
                {"variant": name, "verdict": variant.verdict, **headline, **variant.figures}
            )
        return Table(rows)

    def export(self, directory: str | os.PathLike[str]) -> list[Path]:
        """Write the page, the figure, the JSON, and each jamming variant's overlaps as STEP."""
        from ..report.pages import comparison_page
        from ..report.plots import picture

        report = to_json(self.to_dict())
        files = {
            "compare.html": comparison_page(self).encode(),
            "compare.png": picture(self._plots, "png"),
            "compare.json": report.encode(),
        }
        for name, (mechanism, result) in self._built.items():
            if result.verdict == "jams":
                from ..cad.step import assembly_step

                overlaps = mechanism.overlaps(result.worst_angle_deg)
                files[f"overlap_{name}.step"] = assembly_step(overlaps, curved=False)
        write_folder(Path(directory), files, report)
        return [Path(directory, name) for name in files]

    @property
    def _built(self) -> dict[str, tuple[Mechanism[Any], CheckResult]]:
        return {
            name: (variant.mechanism, variant.check)
            for name, variant in self.variants.items()
            if variant.mechanism is not None and variant.check is not None
        }

    @cached_property
    def _plots(self) -> list[Plot]:
        """Each plot of one curve, with that curve for every variant."""
        merged: dict[str, Plot] = {}
        for name, (mechanism, _) in self._built.items():
            for plot in (
                _outline_plot(mechanism),
                mechanism._clearance_plot(),
                *mechanism._plots(),
            ):
                if not plot.series[0].label:
                    named = [replace(x, label=f"{name} {x.label}".strip()) for x in plot.series]
                    earlier = merged[plot.title].series if plot.title in merged else []
                    merged[plot.title] = replace(plot, series=[*earlier, *named])
        return list(merged.values())


def compare(
    mechanism: Mechanism[Any], names: Iterable[object] | None, *, kernel: bool
) -> Comparison:
    if isinstance(names, str):
        names = [name for name in names.split(",") if name.strip()]
    names = mechanism._default_variants if names is None else names
    changes = dict(mechanism._variant(str(name)) for name in names)
    if not 0 < len(changes) <= _MOST_VARIANTS:
        raise DesignError(
            f"{len(changes)} variants are named. Name from 1 to {_MOST_VARIANTS}, such as "
            f"{','.join(mechanism._default_variants)}."
        )
    for change in changes.values():
        mechanism._design_class.parse(change)
    variants = {}
    for name, change in track(changes.items(), "Comparing variants"):
        try:
            built = mechanism.replace(**change)
        except DesignError as error:
            variants[name] = Variant(reason=str(error))
        else:
            variants[name] = Variant(built, built.check(kernel=kernel), built.figures())
    if all(variant.reason for variant in variants.values()):
        raise DesignError(f"variant {name} cannot be built: {variants[name].reason}")
    return Comparison(variants)


def _outline_plot(mechanism: Mechanism[Any]) -> Plot:
    """Half a wave of the compared part, or a few teeth if all are alike."""
    part = mechanism.parts[mechanism._compared_part]
    points = part.outline.points(accuracy(part.module))
    span = (1 if part.outline.repeats <= 8 else 4) * math.pi / part.outline.repeats
    inside = (np.angle(points) >= 0) & (np.angle(points) <= span)
    points = np.where(inside, points, np.nan * (1 + 1j))
    title = f"Outline of the {mechanism._compared_part.removesuffix('_1')}"
    return Plot(title, "mm", "mm", [Series("", points.real, points.imag)], equal_axes=True)
