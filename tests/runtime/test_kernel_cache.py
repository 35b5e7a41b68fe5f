import os
import shutil
import sys
import tempfile

import numba
import pytest
from runtime.disks import call

from diskstir import sources
from diskstir.solver.compilation import kernel_cache
from diskstir.solver.compilation.kernel_cache import cache_folders, compiled

FORMULA = """
from numba.extending import register_jitable
@register_jitable
def rate(x):
    return {} * x
"""
KERNEL = """
from diskstir.physics.toy import rate
from diskstir.solver.compilation.kernel_cache import compiled
@compiled()
def kernel(x):
    return rate(x)
"""
USE = "from diskstir.solver.toy import kernel; print(kernel(1), len(kernel.stats.cache_hits))"
EDIT_AFTER_IMPORT = """
import pathlib, time, diskstir.physics.toy as toy
time.sleep(0.05)
path = pathlib.Path(toy.__file__)
path.write_text(path.read_text().replace("30", "400"))
"""
WITHOUT_PRIVATE_NAMES = """
import builtins
usual = builtins.__import__
def refusing(name, scope=None, *more, **named):
    if name.startswith("numba.core") and (scope or {}).get("__name__", "").startswith("diskstir"):
        raise ImportError(name)
    return usual(name, scope, *more, **named)
builtins.__import__ = refusing
from diskstir.solver.compilation.kernel_cache import compiled
print(compiled()(lambda x: 2 * x)(4))
"""


def double(x):
    return 2 * x


def scaled_by(factor):
    def scale(x):
        return factor * x

    return scale


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """An empty cache that the user has chosen, with fallbacks that are empty too."""
    (tmp_path / "chosen").mkdir()
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "chosen"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(kernel_cache, "_edited_since_import", lambda: False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    return tmp_path / "chosen"


def was_cached():
    kernel = compiled()(double)
    assert kernel(4) == 8
    return bool(kernel.stats.cache_hits)


def test_an_edited_formula_in_another_file_is_never_run_stale(tmp_path):
    package = tmp_path / "diskstir"
    shutil.copytree(sources.PACKAGE, package, ignore=shutil.ignore_patterns("kernels"))
    (package / "solver" / "toy.py").write_text(KERNEL)
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": ""}

    def value_and_hits(first=""):
        done = call(sys.executable, "-c", first + USE, env=environment)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    (package / "physics" / "toy.py").write_text(FORMULA.format(2))
    assert value_and_hits() == "2 0"
    assert value_and_hits() == "2 1"
    (package / "physics" / "toy.py").write_text(FORMULA.format(30))
    assert value_and_hits(EDIT_AFTER_IMPORT) == "30 0"
    assert value_and_hits() == "400 0"


def test_the_key_covers_data_files_and_names_but_not_litter(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "PACKAGE", tmp_path)
    digest = sources.solver_digest.__wrapped__
    (tmp_path / "solver" / "__pycache__").mkdir(parents=True)
    (tmp_path / "physics" / "data").mkdir(parents=True)
    table = tmp_path / "physics" / "data" / "table.npz"
    table.write_bytes(b"1")
    first = digest()
    for litter in ("__pycache__/pairs.pyc", ".pairs.py.swp", "pairs.py~"):
        (tmp_path / "solver" / litter).touch()
    assert digest() == first
    table.write_bytes(b"2")
    second = digest()
    table.rename(table.with_name("other.npz"))
    assert len({first, second, digest()}) == 3


def test_the_user_s_folder_is_used_and_numba_s_settings_stay(cache):
    assert [was_cached(), was_cached()] == [False, True]
    assert [path.name for path in (cache / "diskstir").iterdir()] == [sources.solver_digest()]
    assert "diskstir" not in os.path.relpath(numba.njit(cache=True)(double).stats.cache_path, cache)


def test_a_damaged_entry_is_compiled_again(cache):
    was_cached()
    (entry,) = cache.rglob("double-*")
    entry.write_bytes(entry.read_bytes()[:-100])
    assert [was_cached(), was_cached()] == [False, True]


@pytest.mark.parametrize(
    "changed",
    [
        "numba.core.compiler.CompileResult._rebuild",
        "numba.core.compiler.CompileResult._reduce",
        "numba.core.codegen.JITCPUCodegen.magic_tuple",
        "numba.core.environment.Environment.__reduce__",
    ],
)
def test_a_changed_private_call_of_numba_costs_only_the_cache(cache, monkeypatch, caplog, changed):
    kernel_cache._warn_once.cache_clear()
    monkeypatch.setattr(changed, lambda: None)
    assert [was_cached(), was_cached()] == [False, False]
    assert caplog.text.count("cannot cache its kernels") == 1


def test_a_private_name_that_numba_has_dropped_costs_only_the_cache(tmp_path):
    (tmp_path / "program.py").write_text(WITHOUT_PRIVATE_NAMES)
    done = call(sys.executable, tmp_path / "program.py")
    assert done.stdout == "8\n", done.stderr
    assert "cannot cache its kernels" in done.stderr


def test_closures_are_kept_apart(cache):
    for _ in range(2):
        assert [compiled(variant=f"by{n}")(scaled_by(n))(1) for n in (2, 3)] == [2, 3]
    with pytest.raises(TypeError, match="needs a variant"):
        compiled()(scaled_by(2))


def test_without_any_writable_folder_kernels_still_run(cache, tmp_path):
    cache.rmdir()
    for blocked in (cache, tmp_path / "home", tmp_path / f"diskstir-{os.getuid()}"):
        blocked.touch()
    assert [was_cached(), was_cached()] == [False, False]


def test_a_temporary_folder_that_others_can_write_is_not_trusted(cache, tmp_path):
    cache.rmdir()
    private = tmp_path / f"diskstir-{os.getuid()}"
    private.mkdir(mode=0o700)
    assert private in cache_folders()
    private.chmod(0o777)
    assert private not in cache_folders()


def test_old_versions_do_not_pile_up(cache):
    for age in range(20):
        (old := cache / "diskstir" / f"{age:020x}").mkdir(parents=True)
        os.utime(old, (age, age))
    assert [was_cached(), was_cached()] == [False, True]
    assert len(list((cache / "diskstir").iterdir())) == 8
