"""Gives `Workplane` its gear methods, whichever of CadQuery and this package is imported first."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

_PACKAGE = Path(__file__).parent
PLUGIN = _PACKAGE / "plugin" if (_PACKAGE / "plugin").is_dir() else _PACKAGE.parent / "plugin"
"""Inside the package in a wheel, beside it in a checkout."""


def install() -> None:
    # CQ-editor imports the package anew for every run of a script.
    others = [finder for finder in sys.meta_path if type(finder).__module__ != __name__]
    sys.meta_path[:] = [_Finder(), *others]
    if "cadquery" in sys.modules:
        _plug_in()


def _plug_in() -> None:
    import_module("cq_gears.plugin.workplane")


class _Finder(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name == "cq_gears.plugin":
            return spec_from_file_location(name, PLUGIN / "__init__.py")
        if name != "cadquery":
            return None
        spec = PathFinder.find_spec(name, path, target)
        if spec is None or spec.loader is None:
            return None
        loader: Any = spec.loader
        execute = loader.exec_module

        def execute_and_plug_in(module: ModuleType) -> None:
            execute(module)
            _plug_in()

        loader.exec_module = execute_and_plug_in
        return spec
