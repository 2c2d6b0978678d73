PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable

.PHONY: demo test lint wheel samples pictures bench stress

demo: $(VENV)/.ready
	$(BIN)/simplexam worksheet --lang cs --seed 1 --out output/demo-cs --force
	$(BIN)/simplexam worksheet --lang en --seed 1 --out output/demo-en --force

test: $(VENV)/.ready-dev
	$(BIN)/pytest -n auto

lint: $(VENV)/.ready-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel: $(VENV)/.ready-dev
	$(BIN)/python .ci/installed.py

samples: $(VENV)/.ready
	for lang in cs en; do \
	  $(BIN)/simplexam worksheet --lang $$lang --seed 1 --count 2 --out output/samples/$$lang --force && \
	  $(BIN)/simplexam worksheet --lang $$lang --seed 1 --kind all --out output/samples/all-kinds-$$lang --force || exit 1; \
	done

pictures: $(VENV)/.ready-dev
	$(BIN)/python docs/pictures.py
	$(BIN)/python docs/app_picture.py

bench: $(VENV)/.ready
	$(BIN)/python benchmarks/run.py

stress: $(VENV)/.ready-dev
	$(BIN)/python benchmarks/sweep.py
	$(BIN)/python benchmarks/tells.py

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit("simplexam needs Python 3.11 or later: make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv $(VENV) || { rm -f $@; exit 1; }

$(VENV)/.ready: $(VENV)/pyvenv.cfg pyproject.toml constraints.txt
	$(INSTALL) .
	$(BIN)/python -m compileall -q generator
	touch $@

$(VENV)/.ready-dev: $(VENV)/pyvenv.cfg pyproject.toml constraints.txt
	$(INSTALL) '.[dev]'
	touch $@ $(VENV)/.ready
