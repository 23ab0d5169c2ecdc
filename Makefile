PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin
# uv takes seconds where pip takes minutes. pip is the fallback because it honours pip.conf.
install = $(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python $(1) || $(BIN)/python -m pip install --quiet $(1)
pin = $(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml

.PHONY: example test lint lint-page replicate generated pins

example: .venv/.installed
	$(BIN)/agglom run

test: .venv/.installed-dev
	$(BIN)/pytest --numprocesses 2 --dist worksteal

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	PATH="$(CURDIR)/$(BIN):$$PATH" snakefmt --check Snakefile rules

# Needs Node.js. Once it has run, `make test` also checks the page with axe-core.
lint-page: node_modules/.installed
	node_modules/.bin/biome ci --error-on-warnings

node_modules/.installed: package.json
	npm install --no-package-lock --no-audit --no-fund --ignore-scripts
	touch $@

replicate: .venv/.installed
	$(BIN)/agglom run config/replication.yaml

generated: .venv/.installed
	$(BIN)/python docs/generate.py

pins: $(BIN)/uv
	$(pin) --output-file envs/requirements.txt
	$(pin) --all-extras --constraint envs/requirements.txt --output-file envs/requirements-dev.txt

$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet uv

# The version is in __init__.py, and a replication package names the one that is installed.
.venv/.installed: envs/requirements.txt pyproject.toml src/agglom/__init__.py | $(BIN)/uv
	$(call install,--requirement envs/requirements.txt --editable .)
	touch $@

.venv/.installed-dev: envs/requirements-dev.txt .venv/.installed
	$(call install,--requirement envs/requirements-dev.txt)
	touch $@
