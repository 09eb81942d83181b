PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed
READY_DEV := .venv/.installed-dev
# A file's tests stay in one process, so that what they share is made once.
PYTEST := $(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=loadfile --no-loadscope-reorder
SLOW_TESTS := tests/processes tests/browser

.PHONY: run test test-slow lint bench fields pictures lock libraries

run: libraries
	$(BIN)/radhaz serve $(ARGS)

test: libraries $(READY_DEV)
	$(PYTEST) $(addprefix --ignore=,$(SLOW_TESTS)) $(ARGS)

test-slow: libraries $(READY_DEV)
	$(PYTEST) --override-ini='testpaths=$(SLOW_TESTS)' $(ARGS)

lint: $(READY_DEV)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/radhaz makemigrations --check --dry-run
	$(BIN)/check-jsonschema --builtin-schema vendor.compose-spec docker-compose.yml

bench: $(READY_DEV)
	$(BIN)/python -m benchmarks $(ARGS)

fields: $(READY_DEV)
	$(BIN)/python -m docs.make_fields

pictures: $(READY_DEV)
	$(BIN)/python -m docs.make_pictures

lock:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file constraints.txt

libraries: $(READY)
	@$(BIN)/python -m reports.libraries

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "RadHaz needs Python 3.11 or later: make PYTHON=python3.11")'
	@$(PYTHON) -m reports.libraries venv
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	@touch $@

$(READY_DEV): $(READY)
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	@touch $@
