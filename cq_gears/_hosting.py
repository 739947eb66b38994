"""Import hooks for life inside a host.

`Workplane` gets its gear methods whichever of CadQuery and this package is imported first. And
CQ-editor unloads all that a script imported, although compiled libraries cannot load twice, so
there they are remembered and put back on the next run.
"""

import site
import sys
import sysconfig
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import MetaPathFinder
from importlib.machinery import ExtensionFileLoader, ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

_PACKAGE = Path(__file__).parent
PLUGIN = _PACKAGE / "plugin" if (_PACKAGE / "plugin").is_dir() else _PACKAGE.parent / "plugin"
"""Inside the package in a wheel, beside it in a checkout."""


def install() -> None:
    finder = _Finder()
    for earlier in [x for x in sys.meta_path if type(x).__module__ == __name__]:
        sys.meta_path.remove(earlier)
        finder.libraries |= vars(earlier)["libraries"]
    for name, module in finder.libraries.items():
        sys.modules.setdefault(name, module)
    sys.meta_path.insert(0, finder)
    if "cadquery" in sys.modules:
        _plug_in()


def _plug_in() -> None:
    import_module("cq_gears.plugin.workplane")


class _Finder(MetaPathFinder):
    def __init__(self) -> None:
        self.libraries: dict[str, ModuleType] = {}
        self._in_editor = "cq_editor" in sys.modules
        self._depth = 0

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name == "cq_gears.plugin":
            return spec_from_file_location(name, PLUGIN / "__init__.py")
        if name != "cadquery" and (not self._in_editor or name in sys.stdlib_module_names):
            return None
        spec = PathFinder.find_spec(name, path, target)
        loader: Any = spec and spec.loader
        if not isinstance(loader, SourceFileLoader | ExtensionFileLoader):
            return None
        execute = loader.exec_module

        def watched(module: ModuleType) -> None:
            self._depth += 1
            try:
                execute(module)
            finally:
                self._depth -= 1
            if name == "cadquery":
                _plug_in()
            if self._in_editor and not self._depth:
                self._remember()

        loader.exec_module = watched  # type: ignore[method-assign]
        return spec

    def _remember(self) -> None:
        """Installed libraries only: the user's own modules are meant to be loaded anew."""
        homes = (sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages())
        for name, module in sys.modules.copy().items():
            top = name.partition(".")[0]
            if name not in self.libraries and top != "cq_gears":
                file = getattr(sys.modules.get(top), "__dict__", {}).get("__file__")
                if str(file).startswith(homes):
                    self.libraries[name] = module
