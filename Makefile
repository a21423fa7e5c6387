PYTHON ?= python3
BIN := .venv/bin
BASELINE := reports/baseline.json
OWN := $(if $(CONSTRUCTION),--construction "$(CONSTRUCTION)")

.PHONY: help verify prove quick deep test test-slow lint regress baseline mutants bench docs

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-10s %s\n", $$1, $$2 }' Makefile

verify: .venv/run ## Check the paper with the standard profile; the report goes to reports/latest
	$(BIN)/spreadcheck run --profile standard --baseline $(BASELINE) $(ARGS)

prove: .venv/run ## Run the proofs in Coq, and compare them with the library; the report goes to reports/proofs
	$(BIN)/spreadcheck run --method proof --out reports/proofs $(ARGS)

quick: .venv/run ## The standard checks on small cases only, and without Coq
	$(BIN)/spreadcheck run --profile quick --baseline $(BASELINE) $(ARGS)

deep: .venv/run ## The standard checks on large cases
	$(BIN)/spreadcheck run --profile deep --baseline $(BASELINE) $(ARGS)

test: .venv/dev ## Test the tool itself
	$(BIN)/pytest -q -n auto --maxprocesses 8 --dist worksteal $(ARGS)

test-slow: .venv/dev ## The slowest tests, which `make test` and CI leave out; run them before a release
	$(BIN)/pytest -q -n auto --maxprocesses 8 --dist worksteal -m slow $(ARGS)

lint: .venv/dev ## Run ruff on all code, and mypy and import-linter on the source
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

regress: .venv/run ## Say what has changed since the baseline; CONSTRUCTION=mine.py for a code of your own
	$(BIN)/spreadcheck regress $(OWN) $(ARGS)

baseline: .venv/run ## Store the present state as the baseline; it takes CONSTRUCTION too
	$(BIN)/spreadcheck regress --accept $(OWN) $(ARGS)

mutants: .venv/run ## Write reports/mutants.md: which checker catches which faulty code (most of an hour)
	$(BIN)/python -m mutants reports/mutants.md $(ARGS)

bench: .venv/dev ## Measure the kernels beside python-flint, galois, GAP, M4RI and Sage
	$(BIN)/python -m benchmarks $(ARGS)

docs: .venv/dev ## Build the manual and the reference as build/site/index.html; a broken link is an error
	rm -rf build/pages
	mkdir -p build/pages
	tar -c README.md docs reports/*.md examples/*.py proofs/Spec.v | tar -x -C build/pages
	$(BIN)/mkdocs build

.venv/run: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=...")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[equivalence]'
	touch $@

.venv/dev: .venv/run
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@
