#!/bin/sh
# Installs the lowest version of each dependency that pyproject.toml allows, and runs the tests that
# lean most on those libraries, and one job on Slurm. Arguments replace that choice of tests.
# Needs uv, on the PATH or as $UV.
set -eu

cd "$(dirname "$0")/../.."
uv=${UV:-uv}
scratch=$(mktemp -d "${TMPDIR:-/tmp}/diskstir-lowest.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
unset PYTHONPATH VIRTUAL_ENV

"$uv" venv --quiet --python "$(command -v "${PYTHON:-python3}")" "$scratch"
"$uv" pip install --quiet --python "$scratch/bin/python" --compile-bytecode \
    --resolution lowest-direct --editable ".[mpich,nbody,workflow]"
"$uv" pip install --quiet --python "$scratch/bin/python" hypothesis pytest pytest-xdist
PATH=$scratch/bin:$PATH

diskstir compile
if [ $# -gt 0 ]; then
    python -m pytest "$@"
    exit
fi
python -m pytest -q -n 2 --dist loadfile tests/command tests/inputs tests/library tests/runtime \
    tests/slurm tests/sweeps tests/validation/test_nbody.py
tests/slurm/cluster.sh python -m pytest -q tests/slurm/on_cluster.py -k two_nodes
