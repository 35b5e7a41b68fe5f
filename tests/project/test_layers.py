"""Each folder imports only from those before it, and no modules import each other in a circle."""

import ast
import graphlib
from pathlib import Path

import diskstir

PACKAGE = Path(diskstir.__file__).parent
ORDER = [
    {"atomic", "errors", "moved", "progress", "sources", "stopping", "wording"},
    {"physics"},
    {"solver"},
    {"inputs"},
    {"storage"},
    {"analysis"},
    {"dust"},
    {"cost", "precompile", "simulation"},
    {"figures"},
    {"sweeps"},
    {"inference"},
    {"paper"},
    {"validation"},
    {"collision_checks"},
    {"cli", "__main__"},
]
LEVEL = {name: level for level, names in enumerate(ORDER) for name in names}
MODULES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
    # The package's top level only loads the public names on first use.
    if path != PACKAGE / "__init__.py" and not any(part[0] == "." for part in path.parts[-2:])
}


def imports(path):
    """The package's modules that a file imports anywhere, for annotations or inside functions."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        for name in names:
            top, _, inside = name.partition(".")
            module = inside if inside in MODULES else inside.rpartition(".")[0]
            if top == "diskstir" and module:
                yield module


IMPORTS = {name: set(imports(path)) for name, path in MODULES.items()}


def level(module):
    return LEVEL[module.partition(".")[0]]


def test_folders_import_only_from_those_before_them():
    upward = {
        (name, other)
        for name, others in IMPORTS.items()
        for other in others
        if level(other) > level(name)
    }
    assert upward == set()


def test_there_is_no_import_cycle():
    order = list(graphlib.TopologicalSorter(IMPORTS).static_order())
    assert order.index("physics.orbits") < order.index("simulation")
