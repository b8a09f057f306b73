PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
INSTALL ?= $(BIN)/python -m pip install --no-compile
HEADERS := $(shell find sage_abelian/_kernels -name "*.hpp" -o -name "*.inc")
KERNELS := sage_abelian/_kernels/core.pyx $(shell find sage_abelian/_kernels -name "*.pxi") $(HEADERS)
PROGRAMS := sage_abelian/certificate/check.cpp tests/environments/paths.cpp
WARNINGS := -std=c++17 -fsyntax-only -Isage_abelian/_kernels -Wall -Wextra -Werror
PYTEST := $(BIN)/python -m pytest --quiet --numprocesses 2 --dist worksteal
DOCTESTED := $(addprefix sage_abelian/,bernal_simon codes decoding distance encoding files search) doc/*.rst

# Bytecode is written on first use. Without it, each process would compile Sage anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install demo test test-slow test-all lint doc bench census records mutants sanitize wheel test-arm test-install test-sagemath test-conda test-debian clean

READY := $(VENV)/.installed
install: $(READY)

$(READY): pyproject.toml setup.py $(KERNELS)
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(INSTALL) --quiet --editable ".[passagemath,dev]"
	touch $@

demo: $(READY)
	$(BIN)/python examples/paper.py
	$(BIN)/python examples/sequels.py
	$(BIN)/python examples/record.py

test: $(READY)
	PATH="$(BIN):$$PATH" sage -t --nthreads 2 --environment=sage.all__sagemath_modules $(DOCTESTED)
	$(PYTEST) -m "not slow"

# ONLY picks some files or folders of tests.
test-slow: $(READY)
	$(PYTEST) -m slow $(ONLY)

test-all: test
	$(MAKE) test-slow

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	clang-format --dry-run --Werror $(HEADERS) $(PROGRAMS)
	g++ $(WARNINGS) $(PROGRAMS)
	clang++ $(WARNINGS) -Wcomma $(PROGRAMS)

doc: $(READY)
	$(BIN)/sphinx-build --quiet --fail-on-warning --keep-going doc doc/_build/html

# PARTS picks among those that benchmarks/__main__.py lists.
bench: $(READY)
	$(BIN)/python -c "import bchlib, galois" 2>/dev/null || $(INSTALL) --quiet bchlib galois
	$(BIN)/python -m benchmarks $(PARTS)

census: $(READY)
	$(BIN)/python scripts/census.py

# With SECONDS, the checker gets that long for each code that it has not yet confirmed.
records: $(READY)
	$(BIN)/python scripts/records.py $(SECONDS)

mutants: $(READY)
	$(BIN)/python tests/mutants.py $(ONLY)

sanitize: $(READY)
	tests/environments/sanitize.sh $(BIN)/python

wheel: $(READY)
	scripts/wheel.sh $(BIN)/python dist

test-arm:
	tests/environments/arm.sh

test-install: $(READY)
	tests/environments/install.sh $(BIN)/python

test-sagemath: test-conda test-debian

test-conda:
	tests/environments/sagemath.sh conda

test-debian:
	tests/environments/sagemath.sh debian

clean:
	rm -rf build dist doc/_build *.egg-info sage_abelian/_kernels/*.so $(READY)
