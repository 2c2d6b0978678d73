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

# The runs go to a scratch folder, and only the PDFs that the README links to are kept.
samples: RUNS := output/sample-runs
samples: $(VENV)/.ready
	rm -rf $(RUNS)
	mkdir -p $(RUNS)/kept/cs $(RUNS)/kept/en
	printf 'id,name\n482913,Jana Nováková\n507264,Petr Dvořák\n' > $(RUNS)/cs.csv
	printf 'id,name\n482913,Ann Lee\n507264,Tom Walker\n' > $(RUNS)/en.csv
	set -e; for lang in cs en; do \
	  run=$(RUNS)/$$lang; kept=$(RUNS)/kept/$$lang; \
	  $(BIN)/simplexam worksheet --lang $$lang --seed 1 --count 2 --out $$run-worksheet; \
	  $(BIN)/simplexam worksheet --lang $$lang --seed 1 --kind all --out $$run-kinds; \
	  $(BIN)/simplexam init $$run.toml --lang $$lang; \
	  $(BIN)/simplexam exam $$run.toml --roster $$run.csv --seed 583920174 --engine typst --jobs 1 --out $$run-exam; \
	  cp $$run-worksheet/sheet.pdf $$run-worksheet/key.pdf $$kept; \
	  cp $$run-kinds/key.pdf $$kept/all-kinds.pdf; \
	  cp $$run-exam/sheet.pdf $$kept/exam-sheet.pdf; \
	  cp $$run-exam/grading.pdf $$kept/exam-grading.pdf; \
	done
	rm -rf output/samples
	mv $(RUNS)/kept output/samples
	rm -rf $(RUNS)

pictures: $(VENV)/.ready-dev
	$(BIN)/python docs/pictures.py
	$(BIN)/python docs/app_picture.py

bench: $(VENV)/.ready-dev
	$(BIN)/python benchmarks/run.py

stress: $(VENV)/.ready-dev
	$(BIN)/python benchmarks/sweep.py
	$(BIN)/python benchmarks/pages.py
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
