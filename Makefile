PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
BENCH_VENV ?= .venv-bench
LOWEST_VENV ?= .venv-lowest
INSTALL := -m pip install --quiet --disable-pip-version-check

.PHONY: verify certify test test-coq provers lint docs lowest bench

verify: $(VENV)/.runtime
	$(BIN)/subknap verify

certify: $(VENV)/.runtime
	$(BIN)/subknap certify

test: $(VENV)/.test
	$(BIN)/pytest -q -n 2 -m "not coq"

test-coq: $(VENV)/.test
	$(BIN)/pytest -q -n 2 -m coq tests/coq

# Coq 8.20, Rocq and the newest Python, each from a suite of Debian.
provers: $(VENV)/.runtime
	SUBKNAP=$(abspath $(BIN))/subknap .ci/provers

lint: $(VENV)/.develop
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/.develop
	$(BIN)/sphinx-build -W --keep-going -q -E -b html docs build/docs

# Every dependency at the lowest version that pyproject.toml allows.
lowest:
	$(PYTHON) -m venv --clear $(LOWEST_VENV)
	$(LOWEST_VENV)/bin/python $(INSTALL) . $$(sed -n '/^dependencies/,/^]/s/ *"\(.*\)>=\(.*\)",/\1==\2/p' pyproject.toml)
	$(LOWEST_VENV)/bin/subknap verify

bench: $(BENCH_VENV)/.bench
	$(BENCH_VENV)/bin/python benchmarks/run.py $(BENCH_FLAGS)

# A stamp, since a failed `venv` leaves a Python without pip behind.
$(VENV)/.created:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
	    { echo "subknap needs Python 3.11 or later. Name one, as in: make PYTHON=python3.13"; exit 2; }
	$(PYTHON) -m venv $(VENV)
	touch $@

$(VENV)/.runtime: pyproject.toml | $(VENV)/.created
	$(BIN)/python $(INSTALL) --editable .
	touch $@

$(VENV)/.test: pyproject.toml | $(VENV)/.created
	$(BIN)/python $(INSTALL) --editable '.[test]'
	touch $(VENV)/.runtime $@

$(VENV)/.develop: pyproject.toml | $(VENV)/.created
	$(BIN)/python $(INSTALL) --editable '.[test,lint,docs]'
	touch $(VENV)/.runtime $(VENV)/.test $@

$(BENCH_VENV)/.bench: pyproject.toml benchmarks/requirements.txt
	$(PYTHON) -m venv $(BENCH_VENV)
	$(BENCH_VENV)/bin/python $(INSTALL) --editable . -r benchmarks/requirements.txt
	touch $@
