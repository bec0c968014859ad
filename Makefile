# The Python that creates .venv. Everything else runs in .venv.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet
PYTEST := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n2 --dist loadfile

# Each of these files records that a set of packages is installed.
BOOK := .venv/.installed
PDF := .venv/.installed-pdf
DEV := .venv/.installed-dev

.PHONY: help book check test lint refresh readme seeds oracle bench clean
.PHONY: pdf slides notes
.PHONY: oldest newest
.PHONY: lint-python supported-python
.NOTPARALLEL:

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "make %-8s %s\n", $$1, $$2}' Makefile

book: $(BOOK) ## build the site into _build/html, with warnings as errors
	$(BIN)/python -m tools.build --incremental

pdf: $(PDF) ## print the whole book to _build/book.pdf (needs Chromium)
	$(BIN)/python -m tools.pdf

slides: $(BOOK) ## write a deck for each chapter into _build/slides
	$(BIN)/python -m tools.slides

notes: $(BOOK) ## build CHAPTERS="1-4 7 A" without solutions into _build/notes
	$(if $(CHAPTERS),,$(error Name the chapters: make notes CHAPTERS="1-4 7 A"))
	$(BIN)/python -m tools.notes "$(CHAPTERS)"

check: lint-python ## lint and test the package alone, without its slow tests
	$(PYTEST) -q -m "not slow" --ignore=tests/book --ignore=tests/browser

test: lint ## lint, build the site afresh, run the tests and rerun every notebook
	$(BIN)/python -m tools.build
	$(BIN)/python -m tools.pyodide cache
	$(PYTEST)
	$(BIN)/python -m tools.rerun

lint: lint-python ## check style, types and the direction of imports
	DENO_NO_UPDATE_CHECK=1 $(BIN)/deno lint
	DENO_NO_UPDATE_CHECK=1 $(BIN)/deno fmt --check

lint-python: $(DEV)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

oldest: $(DEV) ## test the package and run the chapters on the oldest dependencies
	$(BIN)/python -m tools.versions oldest

newest: $(DEV) ## the same on the newest that pyproject.toml allows
	$(BIN)/python -m tools.versions newest

refresh: $(BOOK) ## run NOTEBOOK=path, store its text outputs and check it
	$(if $(NOTEBOOK),,$(error Name the notebook: make refresh NOTEBOOK=path))
	$(BIN)/python -m tools.refresh "$(NOTEBOOK)"

seeds: $(BOOK) ## rerun every notebook, or NOTEBOOK=path, under three other seeds
	$(BIN)/python -m tools.seeds $(NOTEBOOK)

readme: $(BOOK) ## write linreg_teach/README.md from the docstrings
	$(BIN)/python book/_ext/package_readme.py

oracle: ## recompute the reference values (needs R)
	Rscript tests/reference/oracle.R

bench: $(DEV) ## time the package beside its peers (needs R); ONLY=name picks one
	$(INSTALL) -c requirements-dev.txt -r benchmarks/requirements.txt
	$(BIN)/python -m tools.pyodide cache
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks $(ONLY)

clean: ## remove the site and the caches, but not .venv
	rm -rf _build dist .hypothesis .*_cache
	find benchmarks book linreg_teach tests tools -name __pycache__ -prune -exec rm -rf {} +

$(BOOK): requirements.txt pyproject.toml | supported-python
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(INSTALL) -r requirements.txt
	$(INSTALL) --no-deps --no-build-isolation --editable .
	touch $@

$(PDF): requirements-dev.txt $(BOOK)
	$(INSTALL) -c requirements-dev.txt playwright pypdf
	touch $@

$(DEV): requirements-dev.txt $(BOOK)
	$(INSTALL) -r requirements-dev.txt
	touch $@

# The pins have wheels for these versions only. On others pip would compile for long.
supported-python:
	@need() { \
	  found=$$($$1 -V 2>&1); \
	  case $$found in "Python 3."1[1-4].*) return;; esac; \
	  echo "The book needs Python 3.11 to 3.14, but $$1 is: $$found"; \
	  echo "$$2, as in: make $(or $(MAKECMDGOALS),book) PYTHON=python3.13"; exit 1; \
	} >&2; \
	if test -e $(BIN)/python || test -x $(BIN)/pip; then \
	  need $(BIN)/python "Remove .venv and name another one"; fi; \
	test -x $(BIN)/pip || need "$(PYTHON)" "Name another one"
