PYTHON ?= python3
PORT ?= 8050
BIN := .venv/bin
PYTEST := $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

.PHONY: run test quick lowest lint bench validation docs pictures browser

run: .venv/.run
	$(BIN)/python -m hump serve --port $(PORT)

test: lint browser
	$(PYTEST)

quick: lint
	$(PYTEST) --ignore tests/browser -m "not slow"

lowest: .venv-lowest/.test
	.venv-lowest/bin/python -m pytest --ignore tests/browser -m "not slow" $(ONLY)

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/biome lint --error-on-warnings --no-errors-on-unmatched

bench: .venv/.test browser
	$(BIN)/python -m benchmarks $(ONLY)

validation: .venv/.run
	$(BIN)/python -m benchmarks.validation

docs: .venv/.docs
	$(BIN)/python -m sphinx --quiet --fail-on-warning --fresh-env --conf-dir docs/site . build/docs
	@echo Open build/docs/index.html

pictures: browser
	HUMP_PICTURES=docs/pictures $(BIN)/python -m pytest tests/browser/test_tutorial.py tests/browser/test_humping.py -k 'first_screen'

browser: .venv/.test
	$(BIN)/python -m tests.browser.chromium

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "hump needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.run: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.docs: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[docs]'
	touch $@ .venv/.run

.venv/.test: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[test]'
	touch $@ .venv/.run

.venv-lowest/.test: requirements.txt pyproject.toml
	$(PYTHON) -m venv --clear .venv-lowest
	sed -E 's/>=([0-9.]+).*/==\1/' requirements.txt > .venv-lowest/pins.txt
	.venv-lowest/bin/python -m pip install --quiet --constraint .venv-lowest/pins.txt --editable '.[test]'
	touch $@
