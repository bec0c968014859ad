# The Python that creates .venv. Everything else runs in .venv.
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: help book test lint refresh oracle bench clean
.PHONY: pdf slides notes
.PHONY: oldest newest
.NOTPARALLEL:

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "make %-8s %s\n", $$1, $$2}' Makefile

book: $(READY) ## build the site into _build/html, with warnings as errors
	$(BIN)/python -m tools.build --incremental

pdf: $(READY) ## print the whole book to _build/book.pdf (needs Chromium)
	$(BIN)/python -m tools.pdf

slides: $(READY) ## write a deck for each chapter into _build/slides
	$(BIN)/python -m tools.slides

notes: $(READY) ## build CHAPTERS="1-4 7 A" without solutions into _build/notes
	$(if $(CHAPTERS),,$(error Name the chapters: make notes CHAPTERS="1-4 7 A"))
	$(BIN)/python -m tools.notes "$(CHAPTERS)"

test: lint ## lint, build the site afresh, run the tests and rerun every notebook
	$(BIN)/python -m tools.build
	$(BIN)/python -m tools.pyodide cache
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n2 --dist loadfile
	$(BIN)/python -m tools.rerun

lint: $(READY) ## check style, types and the direction of imports
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	DENO_NO_UPDATE_CHECK=1 $(BIN)/deno lint
	DENO_NO_UPDATE_CHECK=1 $(BIN)/deno fmt --check

oldest: $(READY) ## test the package and run the chapters on the oldest dependencies
	$(BIN)/python -m tools.versions oldest

newest: $(READY) ## the same on the newest that pyproject.toml allows
	$(BIN)/python -m tools.versions newest

refresh: $(READY) ## run NOTEBOOK=path, store its text outputs and check it
	$(if $(NOTEBOOK),,$(error Name the notebook: make refresh NOTEBOOK=path))
	$(BIN)/python -m tools.refresh "$(NOTEBOOK)"

oracle: ## recompute the reference values (needs R)
	Rscript tests/reference/oracle.R

bench: $(READY) ## time the package beside its peers (needs R); ONLY=name picks one
	$(BIN)/python -m pip install --quiet -c requirements.txt -r benchmarks/requirements.txt
	$(BIN)/python -m tools.pyodide cache
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks $(ONLY)

clean: ## remove the site and the caches, but not .venv
	rm -rf _build dist .hypothesis .*_cache
	find benchmarks book linreg_teach tests tools -name __pycache__ -prune -exec rm -rf {} +

$(READY): requirements.txt pyproject.toml
	@test -x $(BIN)/pip || $(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
	  echo "The book needs Python 3.11 or newer, but $(PYTHON) is: $$($(PYTHON) -V 2>&1)"; \
	  echo "Name another one, as in: make book PYTHON=python3.12"; exit 1; } >&2
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
