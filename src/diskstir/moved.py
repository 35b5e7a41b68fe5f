"""Import paths that an earlier release offered, and where those modules are now."""

import importlib
import sys
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    f"diskstir.analysis.{name}": f"diskstir.paper.{name}"
    for name in (
        "claims",
        "measures",
        "measures.appendix",
        "measures.debris_disks",
        "measures.formulae",
        "scorecard",
        "studies",
    )
} | {
    f"diskstir.solver.{name}": f"diskstir.solver.compilation.{name}"
    for name in ("kernel_cache", "vector_math")
}


class _MovedModules(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        # Python hands out whatever sys.modules holds after this, so both paths give one module.
        sys.modules[module.__name__] = importlib.import_module(MOVED[module.__name__])


def keep_old_paths() -> None:
    """Make each old path in `MOVED` importable, without importing anything yet."""
    sys.meta_path.insert(0, _MovedModules())
