PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# With worksteal, neighbouring tests run in one process and share what it remembers.
PYTEST := $(BIN)/python -m pytest -n auto --maxprocesses 4 --dist worksteal

MINUTES ?= 20

.PHONY: run test test-heavy test-slow fuzz bench atlas confirm

run: $(VENV)/has-base
	$(BIN)/treeblocks bfile --all -o b-files

test: $(VENV)/has-dev
	$(PYTEST)

test-heavy: $(VENV)/has-dev
	$(PYTEST) -m 'heavy and not slow'

test-slow: $(VENV)/has-dev
	$(PYTEST) -m slow

fuzz: $(VENV)/has-dev
	$(BIN)/python -m fuzz --minutes $(MINUTES) $(if $(SEED),--seed $(SEED))

bench: $(VENV)/has-bench
	$(BIN)/python benchmarks/run.py
	$(BIN)/python benchmarks/results.py
	$(BIN)/python benchmarks/entry_bfiles.py
	$(BIN)/python benchmarks/series.py
	$(BIN)/python benchmarks/derived_terms.py

atlas: $(VENV)/has-base
	$(BIN)/python docs/make_atlas.py

# cvc5 answers the queries behind `verify` and the known results again; with QUERIES=DIR, those.
confirm: $(VENV)/has-cvc5
ifdef QUERIES
	$(BIN)/treeblocks verify --confirm "$(QUERIES)"
else
	rm -rf build/queries
	$(BIN)/treeblocks verify --export build/queries > /dev/null
	$(BIN)/python benchmarks/results.py --export build/queries > /dev/null
	$(BIN)/treeblocks verify --confirm build/queries
endif

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e ".$(if $(filter-out base,$*),[$*])"
	$(BIN)/python -m compileall -q combinatorics sequences proofs treeblocks
	touch $@
