# `make` sets up .venv and reproduces the paper. See docs/workflow.md.

PYTHON ?= python3
CORES ?= all

# Relative paths throughout, so that the checkout's own path may hold spaces.
BIN := .venv/bin
READY := .venv/.ready
# Shows a progress bar and the outcome, and leaves the rest to a log.
BRIEFLY := $(BIN)/python -m diskstir.cli.make
SNAKEMAKE = $(BRIEFLY) $(BIN)/snakemake --quiet reason --cores $(CORES) $(ARGS)
INSTALL_UV = install --quiet --disable-pip-version-check $(shell grep '^uv==' requirements.txt)
ACTIVE := PATH="$$PWD/$(BIN):$$PATH"

.PHONY: all validation model_comparison collisions setup sweep test test-slow test-slurm lint docs benchmark pins schemas clean

all: setup
	@$(SNAKEMAKE)

validation model_comparison collisions: setup
	@$(SNAKEMAKE) -- $@

# Where PYTHONDONTWRITEBYTECODE is set, every job would otherwise compile the package's source.
setup: $(READY)
	@$(BIN)/python -m compileall -qq src || true

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "diskstir needs Python 3.11 or later: make PYTHON=/path/to/python")'
	@echo "Installing into .venv"
	@test -x $(BIN)/python || $(PYTHON) -m venv --without-pip .venv
	@# Debian's Python may have pip without ensurepip.
	@test -x $(BIN)/uv \
		|| { $(BIN)/python -m ensurepip >/dev/null 2>&1 && $(BIN)/python -m pip $(INSTALL_UV); } \
		|| $(PYTHON) -m pip --python $(BIN)/python $(INSTALL_UV) \
		|| { echo "could not install uv: this needs a package index, and pip or ensurepip" >&2; exit 1; }
	@$(BIN)/python scripts/install.py
	@echo "Compiling the solver"
	@$(BIN)/diskstir compile
	@touch $@

# Taken from the environment, where the shell does not read it as code.
export FILE
sweep: setup
	@$(BRIEFLY) $(BIN)/diskstir sweep "$${FILE:?name the sweep, as in make sweep FILE=my.yaml}" --cores $(CORES)

test: setup
	$(ACTIVE) $(BIN)/python -m pytest -n 2 --dist loadfile -m "not slow" $(ARGS)

test-slow: setup
	$(ACTIVE) $(BIN)/python -m pytest -n 2 --dist loadfile -m slow $(ARGS)

test-slurm: setup
	$(ACTIVE) tests/slurm/run.sh

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(ACTIVE) snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

docs: setup
	$(ACTIVE) mkdocs build --strict $(ARGS)

benchmark: setup
	$(ACTIVE) $(BIN)/python -m benchmarks $(ARGS)

# Keeps the present pins where they still fit; ARGS=--upgrade takes the newest.
pins: setup
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --all-extras --no-header \
		--no-annotate $(ARGS) pyproject.toml -o requirements.txt

schemas: setup
	$(BIN)/python -m diskstir.sweeps.schemas workflow/schemas

clean:
	rm -rf results .snakemake
