PYTHON ?= python3
ifeq ($(OS),Windows_NT)
BIN := .venv/Scripts
else
BIN := .venv/bin
endif

.PHONY: demo test lint docs

# The faulty sample must fail, with exit code 1.
demo: .venv/.installed
	$(BIN)/pdfvet check corpus/samples/good.pdf
	$(BIN)/pdfvet check corpus/samples/faulty.pdf --output out/report.html; test $$? -eq 1
	@echo "The HTML report is out/report.html"

test: lint
	$(BIN)/python -m pytest -q -n auto

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/.installed-dev
	$(BIN)/python -m scripts.generate_docs
	$(BIN)/python -m scripts.reference_coverage

.venv/.installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	$(BIN)/python -m compileall -q validator
	touch $@

.venv/.installed-dev: .venv/.installed
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
