PYTHON ?= python3
BIN := .venv/bin

.PHONY: run install test test-slow lint

run: install
	$(BIN)/python manage.py serve --demo $(if $(PORT),--port $(PORT))

install: .venv/installed

.venv/installed: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check --quiet .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

PYTEST := $(BIN)/pytest --quiet --numprocesses auto --maxprocesses 4

test: lint
	$(PYTEST) -m "not slow"

# The drills, the benchmarks, a month in the browser, and every admin route as every role.
test-slow: install
	$(PYTEST) -m slow
