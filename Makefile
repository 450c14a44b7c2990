PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test bench

run: $(VENV)/has-base
	$(BIN)/treeblocks bfile --all -o b-files

test: $(VENV)/has-dev
	$(BIN)/python -m pytest -n auto --maxprocesses 4

bench: $(VENV)/has-bench
	$(BIN)/python benchmarks/run.py

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e ".$(if $(filter-out base,$*),[$*])"
	$(BIN)/python -m compileall -q combinatorics sequences proofs treeblocks
	touch $@
