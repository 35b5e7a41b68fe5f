#!/usr/bin/env bash
# `make test-slurm`: the checks of on_cluster.py, on a private two-node Slurm. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/../.."
PATH=$PWD/.venv/bin:$PATH exec tests/slurm/cluster.sh python -m pytest tests/slurm/on_cluster.py "$@"
