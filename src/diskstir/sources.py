"""Which of the package's files decide a result, and a hash of them.

A command's files are found by reading its imports, without running them.
"""

import ast
import hashlib
import re
from collections.abc import Iterable, Iterator, Mapping
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent

# Hidden files, caches, notes, and what editors, merges and file managers leave behind.
_NOT_SOURCE = re.compile(
    r"[.#~].*|.*~|\d+|__pycache__|_workflow|Thumbs\.db|desktop\.ini|nohup\.out|py\.typed"
    r"|.*\.(bak|backup|old|orig|rej|save(\.\d+)?|sw[a-p]|tmp|log|md|ipynb|py[co]|nb[ci])"
    r"|.*\.py[._].*|.*\W.*\.py",
    re.IGNORECASE,
)


def matching_files(*patterns: str) -> list[Path]:
    """Return the source and data files in these folders, files or globs of the package.

    Raises
    ------
    FileNotFoundError
        If a pattern matches nothing.
    """
    found: set[Path] = set()
    for pattern in patterns:
        if not (matches := list(PACKAGE.glob(pattern))):
            raise FileNotFoundError(f"the package has no {pattern}")
        for match in matches:
            if not any(map(_NOT_SOURCE.fullmatch, match.relative_to(PACKAGE).parts)):
                found.update(_files_below(match))
    return sorted(found)


def command_files(*commands: str, **known: str) -> list[Path]:
    """Return every source and data file that these subcommands of ``diskstir`` may use.

    Imports inside functions count. In the command's own module, only the functions that the
    command reaches count, so that ``study plot`` alone depends on the plotting code. A data file
    counts if any module of its folder does.

    Parameters
    ----------
    *commands
        Each as it is typed, such as ``"run"`` or ``"study fit"``.
    **known
        Values for the names in an ``import_module(f"diskstir.figures.{family}")``. A name without
        a value stands for every module that fits.
    """
    modules: set[Path] = set()
    for command in commands:
        name, _, function = command.replace("-", "_").partition(" ")
        path = PACKAGE / "cli" / f"{name}.py"
        statements = _reached_from(function or "command", path)
        waiting = {*_module_files(f"diskstir.cli.{name}"), *_imported(path, statements)} - {path}
        seen = {path}
        while waiting:
            seen.add(module := waiting.pop())
            direct, patterns = _dependencies(module, module.read_bytes())
            waiting |= {*direct, *_fitting(patterns, known)} - seen
        modules |= seen
    # The only data in cli/ are the templates that `init` copies.
    folders = {module.parent for module in modules} - {PACKAGE / "cli"}
    return sorted(modules.union(*map(_data_files, folders)))


def digest(paths: Iterable[Path]) -> str:
    """Return 20 hexadecimal digits that change with the names or contents of package files."""
    total = hashlib.sha256()
    for path in paths:
        total.update(path.relative_to(PACKAGE).as_posix().encode())
        total.update(hashlib.sha256(path.read_bytes()).digest())
    return total.hexdigest()[:20]


def solver_files() -> list[Path]:
    """Return the files of physics/ and solver/, on which kernels and checkpoints depend."""
    return matching_files("physics", "solver")


@cache
def solver_digest() -> str:
    """Return the hash of `solver_files`, taken once in a process."""
    return digest(solver_files())


def _entries(folder: Path) -> list[Path]:
    return [entry for entry in folder.iterdir() if not _NOT_SOURCE.fullmatch(entry.name)]


def _files_below(path: Path) -> Iterator[Path]:
    if path.is_dir():
        for entry in _entries(path):
            yield from _files_below(entry)
    elif path.is_file():
        yield path


def _data_files(folder: Path) -> set[Path]:
    """What is not Python in a package's folder, leaving its subpackages aside."""
    entries = [entry for entry in _entries(folder) if entry.suffix != ".py"]
    own = [entry for entry in entries if not (entry / "__init__.py").exists()]
    return {path for entry in own for path in _files_below(entry) if path.suffix != ".py"}


def _module_files(name: str) -> list[Path]:
    """The files that importing a dotted name runs: the module's, and its packages'."""
    top, *parts = name.split(".")
    if top != "diskstir":
        return []
    places = [PACKAGE.joinpath(*parts[:depth]) for depth in range(len(parts) + 1)]
    candidates = [place / "__init__.py" for place in places]
    candidates += [place.with_suffix(".py") for place in places[1:]]
    return [path for path in candidates if path.is_file()]


def _parse(source: bytes) -> list[ast.stmt]:
    try:
        return ast.parse(source).body
    except (SyntaxError, ValueError):
        return []  # The job that imports it reports this, and jobs that do not can still run.


def _reached_from(function: str, path: Path) -> list[ast.stmt]:
    """A module's statements, without the functions that neither they nor `function` name."""
    body = _parse(path.read_bytes())
    functions = {node.name: node for node in body if isinstance(node, ast.FunctionDef)}
    if body and function not in functions:
        raise LookupError(f"{path} has no function {function}")
    reached = [n for n in body if not isinstance(n, ast.FunctionDef) or n.name == function]
    for statement in reached:
        for node in ast.walk(statement):
            if isinstance(node, ast.Name) and node.id in functions:
                reached.append(functions.pop(node.id))
    return reached


@cache
def _dependencies(path: Path, source: bytes) -> tuple[set[Path], list[str]]:
    """The files that a module imports by name, and the patterns of the names that it computes."""
    body = _parse(source)
    package, patterns = _package_of(path), []
    # Few modules compute a name, and only those are worth walking through.
    for statement in body if re.search(b"import_module|iter_modules", source) else ():
        for call in (node for node in ast.walk(statement) if isinstance(node, ast.Call)):
            text = ast.unparse(call).removeprefix("importlib.").removeprefix("pkgutil.")
            if text.startswith("iter_modules(__path__"):
                patterns.append(f"{package}.*")
            elif name := re.match(r"import_module\(f?'([^']+)", text):
                patterns.append(re.sub(r"^(?=\.)|\{__(name|package)__\}", package, name[1]))
    return set(_imported(path, body)), patterns


def _fitting(patterns: list[str], known: Mapping[str, str]) -> Iterator[Path]:
    for pattern in patterns:
        wanted = re.sub(r"\{(.*?)\}", lambda name: known.get(name[1], "*"), pattern)
        if not wanted.startswith("diskstir."):
            continue
        # Only the packages that are named in full need to be searched.
        folder = Path(*re.split(r"[*?\[]", wanted)[0].split(".")[1:-1])
        is_there = any((PACKAGE / folder).glob("*.py"))
        for path in matching_files(str(folder / "**/*.py") if is_there else "**/*.py"):
            name = f"{_package_of(path)}.{path.stem}".removesuffix(".__init__")
            if fnmatchcase(name, wanted):
                yield from _module_files(name)


def _package_of(path: Path) -> str:
    return ".".join(("diskstir", *path.parent.relative_to(PACKAGE).parts))


def _imported(path: Path, statements: Iterable[ast.AST]) -> Iterator[Path]:
    for node in statements:
        if isinstance(node, ast.Import):
            for alias in node.names:
                yield from _module_files(alias.name)
        elif isinstance(node, ast.ImportFrom):
            parents = _package_of(path).rsplit(".", node.level - 1)[:1] if node.level else []
            module = ".".join(filter(None, (*parents, node.module)))
            for alias in node.names:
                yield from _module_files(f"{module}.{alias.name}")
                if module == "diskstir":
                    yield from _module_files(_home_of(alias.name))
        elif isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING"):
            yield from _imported(path, node.orelse)
        else:
            for block in ("body", "orelse", "finalbody", "handlers", "cases"):
                yield from _imported(path, getattr(node, block, ()))


def _home_of(name: str) -> str:
    """The module from which the package's top level loads one of its names on first use."""
    for statement in _parse((PACKAGE / "__init__.py").read_bytes()):
        for node in ast.walk(statement):
            if isinstance(node, ast.ImportFrom) and name in (alias.name for alias in node.names):
                return node.module or ""
    return ""
