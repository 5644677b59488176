# Needs only make and Python 3.11 or newer. Everything is installed inside this folder.

PORT ?= 8000
UV_VERSION := 0.13.15

NEW_ENOUGH := -c 'import sys; assert sys.version_info >= (3, 11); print(sys.executable)'
# The system's own comes first if it can make an environment: it is built with optimisations, which
# pyenv's builds lack.
SYSTEM := $(shell /usr/bin/python3 -c 'import ensurepip' 2>/dev/null && echo /usr/bin/python3)
PYTHONS := $(or $(PYTHON),$(SYSTEM) python3 python3.14 python3.13 python3.12 python3.11 python)
FOUND = $(shell for name in $(PYTHONS); do "$$name" $(NEW_ENOUGH) 2>/dev/null && break; done)

TOOLS := .tools/uv-$(UV_VERSION)
READY := .venv/.ready
BIN := .venv/bin
SCRIPTS := marking/site/static/js
DJHTML := $(BIN)/djhtml --tabwidth 2 templates

.PHONY: run test test-servers test-system test-postgresql test-all
.PHONY: lint lint-templates lint-js format benchmark load
.NOTPARALLEL:

run: $(READY)
	@exec $(BIN)/stepmark serve --demo --port $(PORT)

# The tests start many processes, and each would compile the source again.
unexport PYTHONDONTWRITEBYTECODE
PYTEST := $(BIN)/pytest --dist=worksteal
# A file's tests share their servers. They wait for much of the time, so three files suit two cores.
OVERLAPPED := $(BIN)/pytest --dist=loadfile --no-loadscope-reorder --numprocesses=3

test: $(READY)
	$(PYTEST) --numprocesses=auto --maxprocesses=4 -m "not servers"

test-servers: $(READY)
	$(OVERLAPPED) -m servers

test-system: $(READY)
	$(OVERLAPPED) tests/system

# Prepared queries take another path there.
test-postgresql: $(READY)
	$(PYTEST) --numprocesses=2 -m "not servers" -p tests.support.servers.on_postgresql \
		-k "not sqlite" tests/marking/assignments tests/marking/gradebook

test-all: test test-postgresql test-servers

benchmark: $(READY)
	$(BIN)/python -m tests.benchmarks

load: $(READY)
	$(BIN)/python -m tests.benchmarks.load

lint: $(READY) lint-templates lint-js
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings=tests.settings

# The lines of a mail's .txt template are the mail's own, so only HTML has a limit.
lint-templates: $(READY)
	$(DJHTML) --check
	@! LC_ALL=C grep -rnE --include='*.html' '.{121}' templates || { \
		echo "Break these lines: they are longer than 120 bytes." >&2; exit 1; }
	@! grep -rnE '^ +[^<>]*</textarea>' templates || { \
		echo "This indent would show in the text area. Remove it, between {# fmt:off #} and {# fmt:on #}." >&2; \
		exit 1; }

# Oxlint checks the names that are imported, but passes over a file that is missing.
lint-js: $(READY)
	$(BIN)/oxlint --config tests/oxlint.json $(SCRIPTS)
	@grep -rEo '(from|import) "[^"]+' $(SCRIPTS) | while IFS=':"' read -r file _ module; do \
		test -f "$${file%/*}/$$module" || { echo "$$file imports $$module, which is missing." >&2; exit 1; }; \
	done

format: $(READY)
	$(BIN)/ruff format .
	$(DJHTML)

$(READY): pyproject.toml uv.lock | $(TOOLS)/bin/uv
	@echo "Installing the locked dependencies into .venv ..."
	@UV_PROJECT_ENVIRONMENT=.venv $(TOOLS)/bin/uv sync --locked --quiet --python "$(FOUND)"
	@touch $@

$(TOOLS)/bin/uv:
	@test -n "$(FOUND)" || { \
		echo "Stepmark needs Python 3.11 or newer. Install it, or name it: make PYTHON=/path/to/python" >&2; \
		exit 1; }
	@"$(FOUND)" -c 'import ensurepip, venv' 2>/dev/null || { \
		echo "This Python cannot make virtual environments. On Debian or Ubuntu: sudo apt install python3-venv" >&2; \
		exit 1; }
	@echo "Installing uv $(UV_VERSION) into .tools ..."
	@"$(FOUND)" -m venv --clear $(TOOLS)
	@$(TOOLS)/bin/python -m pip install --quiet --disable-pip-version-check uv==$(UV_VERSION)
