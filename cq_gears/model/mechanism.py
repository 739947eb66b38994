"""The calls that every mechanism offers."""

import math
import os
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar

import numpy as np

from ..errors import DesignError, Refusal
from ..geometry.curves import Reals, accuracy
from .design import Design
from .parts import Layout, Part
from .remedies import explain
from .results import Plot, Table

if TYPE_CHECKING:
    import cadquery as cq

    from ..checking.result import CheckResult
    from ..studies.comparison import Comparison

DesignType = TypeVar("DesignType", bound=Design)


class Mechanism(ABC, Generic[DesignType]):
    """Named parts and their poses as a function of the input angle.

    The keyword arguments are the keys of the design file. An impossible design raises
    `DesignError` at once. The methods import the layers below them only when called, so that
    work without solids never loads CadQuery.
    """

    type_name: ClassVar[str]
    design: DesignType
    """Every parameter, resolved."""

    _design_class: ClassVar[type[Design]]
    _default_variants: ClassVar[tuple[str, ...]]
    _compared_part: ClassVar[str]
    """The part whose outlines a comparison lays over each other."""
    _layout: Layout

    def __init__(self, **parameters: Any) -> None:
        try:
            self._construct(parameters)
        except Refusal as refusal:
            design = self._design_class.parse(parameters)
            changes = {key: x for key, x in design.sound().items() if x != getattr(design, key)}
            raise explain(refusal, parameters, self._tried, changes) from None

    @classmethod
    def _tried(cls, parameters: dict[str, Any]) -> Self:
        """As the constructor, but a refusal spends no time on finding a remedy."""
        mechanism = cls.__new__(cls)
        mechanism._construct(parameters)
        return mechanism

    def _construct(self, parameters: dict[str, Any]) -> None:
        given: Any = self._design_class.parse(parameters)
        self._given = given.model_dump(exclude_unset=True)
        self.design, self._layout = self._lay_out(given)

    @abstractmethod
    def _lay_out(self, design: DesignType) -> tuple[DesignType, Layout]:
        """Resolve the open parameters and make the parts, or raise a `Refusal`."""

    @abstractmethod
    def _variant(self, name: str) -> tuple[str, dict[str, Any]]:
        """The proper spelling of a variant, and the parameters that make it."""

    @abstractmethod
    def _output(self, angles: Reals) -> Reals:
        """The output's rotation for the input's, both in radians and both 0 at the start."""

    @abstractmethod
    def figures(self) -> dict[str, Any]:
        """The figures peculiar to this mechanism. A key ends in its unit."""

    def _plots(self) -> list[Plot]:
        return []

    def _faults(self) -> list[str]:
        """What is wrong beyond clearance and engagement."""
        return []

    @property
    def _law_period(self) -> float:
        """The input's rotation after which the speed ratio repeats, in radians."""
        return self._layout.cycle

    def _phases(self) -> tuple[str, Reals, Reals]:
        """An axis over all states of one mesh: its label, its degrees, and the input angles."""
        angles = np.linspace(0, self._layout.cycle, 2 * self._layout.steps + 1)
        return "input angle, °", np.degrees(angles), angles

    def _clearance_plot(self) -> Plot:
        from ..checking.planar import mesh_clearance

        label, phases, angles = self._phases()
        title = f"Mesh clearance of {self._layout.meshes[0].first}"
        # Finer digits are the noise of sampling the outlines.
        digits = round(-math.log10(accuracy(self._layout.module)))
        return Plot.of(
            title, label, "mm", phases, mesh_clearance(self._layout, angles).round(digits)
        )

    def _motion_plots(self) -> list[Plot]:
        angles = np.linspace(0, math.degrees(self._layout.loop), 361)
        return [Plot.of("Output angle", "input angle, °", "°", angles, self.output_angle(angles))]

    def _motion_columns(self, angles: Reals) -> dict[str, Reals]:
        return {}

    @cached_property
    def parts(self) -> Mapping[str, Part]:
        """Every part by its name in the assembly. Equal parts are the same object."""
        return MappingProxyType({item.name: item.part for item in self._layout.instances})

    def replace(self, **changes: Any) -> Self:
        """The same design with some parameters changed; open ones are fitted anew."""
        return type(self)(**self._design_class.merged(self._given, changes))

    def output_angle(self, angle: Any) -> Any:
        """The output's rotation in degrees for the input's, a number or an array."""
        return np.degrees(self._output(np.radians(angle)))

    def motion(self, step: float | None = None) -> Table:
        """The motion law over one period, every `step` degrees of input."""
        angles = self._stations(self._layout.loop, 15 if step is None else step)
        output = np.degrees(self._output(angles)) + 0.0
        columns = {"input_deg": np.degrees(angles).round(9), "output_deg": output}
        return Table.from_columns(**columns, **self._motion_columns(angles))

    @staticmethod
    def _stations(end: float, step: float) -> Reals:
        if not 0.01 <= step <= 360:
            raise DesignError(f"the step is {step} degrees. Use one from 0.01 to 360.")
        return np.append(np.arange(0, end - 1e-9, math.radians(step)), end)

    def check(self, *, kernel: bool = True) -> "CheckResult":
        """Prove over a whole cycle that no parts overlap and that every mesh holds.

        With `kernel=False` the CAD kernel's confirmation is skipped, which is much faster.
        """
        from ..checking.check import check_layout

        return check_layout(self._layout, self._faults(), kernel=kernel)

    def assembly(self, angle: float = 0.0) -> "cq.Assembly":
        """All parts, named, coloured and placed for `angle` degrees of input."""
        from ..cad.assembly import assemble

        return assemble(self._layout, radians(angle), self.type_name)

    def overlaps(self, angle: float = 0.0) -> "cq.Assembly":
        """The solids in which parts overlap at `angle`, in red. Empty if they are clear."""
        from ..checking.kernel import overlap_assembly

        return overlap_assembly(self._layout, radians(angle))

    def compare(
        self, variants: Iterable[object] | None = None, *, kernel: bool = True
    ) -> "Comparison":
        """Check several variants of this design and set their figures side by side."""
        from ..studies.comparison import compare

        return compare(self, variants, kernel=kernel)

    def export(
        self,
        directory: str | os.PathLike[str],
        *,
        angle: float = 0.0,
        formats: str | Iterable[str] | None = None,
    ) -> "CheckResult":
        """Check the design and write its files, also when the check fails."""
        from ..export.build import build

        return build(self, Path(directory), radians(angle), formats)[0]

    def to_toml(self) -> str:
        """The text of a design file. Values that were left open stay open."""
        from ..export.design_text import design_text

        return design_text(self, resolved=False)

    def __repr__(self) -> str:
        arguments = ", ".join(f"{key}={value!r}" for key, value in self._given.items())
        return f"{type(self).__name__}({arguments})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuilt, (type(self), self._given)

    def _repr_html_(self) -> str:
        from ..report.pages import notebook_view

        return notebook_view(self)


def _rebuilt(kind: type[Mechanism[Any]], parameters: dict[str, Any]) -> Mechanism[Any]:
    return kind(**parameters)


def radians(angle: float) -> float:
    if not math.isfinite(angle) or abs(angle) > 1e6:
        raise DesignError(f"the angle is {angle}. Use degrees between -1e6 and 1e6, such as 15.")
    return math.radians(angle)
