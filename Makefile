PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test lint typecheck generate docs benchmark

demo: $(VENV)/.base
	$(BIN)/python examples/round_trip.py

# Many tests start Python, which would compile the package each time where it may not cache that.
test: $(VENV)/.test
	$(BIN)/python -m compileall -q src codegen
	$(BIN)/python -m pytest -n auto --dist loadgroup

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# Type checkers take a package's name from its folder, so copy the folders under those names.
typecheck: $(VENV)/.dev
	rm -rf build/typecheck && mkdir -p build/typecheck
	cp -R src build/typecheck/chemschema
	cp -R schemas build/typecheck/chemschema/schemas
	cp -R codegen build/typecheck/chemschema_codegen
	cd build/typecheck && $(abspath $(BIN))/mypy --config-file ../../pyproject.toml \
		--cache-dir ../../.mypy_cache chemschema chemschema_codegen

generate: $(VENV)/.test
	$(BIN)/chemschema-codegen generate

# The site is build/site/index.html. Any warning fails the build.
docs: $(VENV)/.dev
	rm -rf build/manual build/examples build/site && mkdir -p build
	cp -R docs build/manual && cp -R examples build/examples
	$(BIN)/python -m sphinx --quiet --fail-on-warning --doctree-dir build/manual/.cache \
		build/manual build/site

benchmark: $(VENV)/.dev
	$(BIN)/python -m benchmarks

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.test $(VENV)/.dev: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
