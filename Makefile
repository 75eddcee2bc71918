# `make run` and `make test` set up all that they need in .venv.

PYTHON ?= python3
PYTHONS ?= $(PYTHON)
VENV ?= .venv
BIN := $(VENV)/bin
ENGINES := $(VENV)/engines
KERNEL_SOURCES := $(shell find src -name '*.pyx' -o -name '*.pxd')

.PHONY: run test test-engines test-installs lint packs wheel

run: $(VENV)/.run fst/en.tlm
	$(BIN)/twolevel pronounce yomping hamperance weeknote thatcherisation
	$(BIN)/twolevel analyse -n 3 mogged
	$(BIN)/twolevel generate mog+V+PresPart

test: $(VENV)/.dev fst/en.tlm
	$(BIN)/pytest --numprocesses auto --dist loadfile --no-loadscope-reorder

# The first run downloads a Piper voice.
test-engines: $(ENGINES)/.ready fst/en.tlm
	$(ENGINES)/bin/pytest tests/engines

# Tries the last commit, not the work tree. For more: PYTHONS="python3.11 python3.13".
test-installs:
	.ci/installs $(PYTHONS)

lint: $(VENV)/.dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

packs: $(VENV)/.dev
	for folder in lexc/*/; do $(BIN)/twolevel build "$$(basename "$$folder")" || exit; done

wheel: $(VENV)/.dev
	$(BIN)/pip wheel --quiet --no-deps --wheel-dir dist .

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

# Running needs no pynini, which is large and has wheels for Linux only.
$(VENV)/.run: pyproject.toml setup.py $(KERNEL_SOURCES) | $(BIN)/pip
	@echo "Setting up $(VENV) and compiling the kernels, which takes a few minutes."
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.dev: pyproject.toml setup.py $(KERNEL_SOURCES) | $(BIN)/pip
	@echo "Setting up $(VENV) for development, which takes a few minutes."
	$(BIN)/pip install --quiet $(PIP_OPTIONS) --editable '.[dev]'
	touch $(VENV)/.run $@

$(ENGINES)/.ready: pyproject.toml setup.py $(KERNEL_SOURCES)
	@echo "Setting up $(ENGINES) with Piper and misaki, which takes a few minutes."
	$(PYTHON) -m venv $(ENGINES)
	$(ENGINES)/bin/pip install --quiet --editable '.[engine-tests]'
	touch $@

# The packs are in the repository. This rule is for one that has been deleted.
fst/%.tlm:
	$(MAKE) $(VENV)/.dev
	$(BIN)/twolevel build $*
