PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint packaging benchmark pins

demo: .venv/installed
	$(BIN)/tco demo

# Each worker has a core to itself, and starts a Prefect server of its own, on a free port.
test: .venv/installed
	POLARS_MAX_THREADS=1 $(BIN)/pytest --numprocesses 2 --dist worksteal

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

packaging: .venv/installed
	PYTHON=$(PYTHON) bash .ci/packaging

# Takes about 40 minutes, and wants the machine to itself. ONLY="large growth" picks sections.
benchmark: .venv/installed
	$(BIN)/python -m benchmarks $(ONLY)

# Resolves the newest versions that pyproject.toml allows, for every platform.
pins: .venv/installed
	$(BIN)/pip install --quiet uv
	$(BIN)/uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 --upgrade \
		--no-header --no-annotate --quiet --output-file constraints.txt

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
