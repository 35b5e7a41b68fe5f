import gc
import os
import sysconfig

from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# The tests call diskstir, snakemake and mpiexec, also when the environment is not active.
os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
# Nothing of the user's own set-up may reach them.
os.environ.pop("SNAKEMAKE_PROFILE", None)
os.environ["MPLBACKEND"] = "agg"
# The tests already fill the cores, and idle BLAS threads would spin on them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collection_finish():
    """The modules and tests live to the end, so searching them for garbage only costs time."""
    gc.freeze()
    gc.set_threshold(50_000)
