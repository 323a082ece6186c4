# `make demo` and `make test` set up all that they need in .venv.
PYTHON ?= python3
BIN := .venv/bin
C_SOURCES := $(wildcard runtime/src/*/*.c)
C_HEADERS := $(wildcard runtime/include/*.h runtime/src/*/*.h)
C_GLUE := $(wildcard runtime/binding/*.[ch] builder/native/*.[ch] builder/native/*/*.h)
C_FLAGS := -std=c11 -Wall -Wextra -Werror -ffp-contract=off -Iruntime/include -Iruntime/src
SANITIZE := -g -O1 -fsanitize=address,undefined -fno-sanitize-recover=all
C_TESTS := $(patsubst tests/runtime/c/%.c,build/tests/%,$(wildcard tests/runtime/c/test_*.c))

.PHONY: demo dev test lint test-c test-python clean
.SECONDARY:

# Speaks, shrinks the bundled voice, and sets the two side by side. It needs no corpus.
demo: build/extensions.stamp
	$(BIN)/sayso say "Hello. This is Sayso, speaking from five megabytes." -o hello.wav
	$(BIN)/sayso shrink --size 2.5MB -o small.voice
	$(BIN)/sayso say -v small.voice "And this is Sayso at half the size." -o hello-small.wav
	$(BIN)/sayso bench -f tests/sentences.txt
	$(BIN)/sayso bench -f tests/sentences.txt -v small.voice
	@echo "Now play hello.wav and hello-small.wav."

test: lint test-c test-python

dev: build/extensions.stamp

# The demo alone needs no test tools. Installing compiles the extensions too.
INSTALLED := .venv/$(if $(filter-out demo,$(or $(MAKECMDGOALS),test)),dev,run).stamp
.venv/run.stamp .venv/dev.stamp: pyproject.toml
	test -d .venv || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet 'setuptools>=77' --editable '.$(if $(findstring dev,$@),[dev])'
	mkdir -p build && touch .venv/run.stamp $@ build/extensions.stamp

build/extensions.stamp: extensions.py $(C_SOURCES) $(C_HEADERS) $(C_GLUE) | $(INSTALLED)
	$(BIN)/python setup.py --quiet build_ext --inplace
	mkdir -p build && touch $@

# mypy cannot follow the package-dir mapping, so it gets the installed layout as links.
lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build/typed && mkdir -p build/typed/sayso
	ln -s $(abspath $(wildcard runtime/*.py runtime/*.pyi) formats builder tools) build/typed/sayso
	MYPYPATH=build/typed $(BIN)/mypy -p sayso
	$(CC) $(C_FLAGS) -I. -fsyntax-only $(C_SOURCES) $(filter %.c,$(C_GLUE))

build/sanitized/%.o: runtime/src/%.c $(C_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(C_FLAGS) $(SANITIZE) -c $< -o $@

build/tests/%: tests/runtime/c/%.c $(C_SOURCES:runtime/src/%.c=build/sanitized/%.o)
	@mkdir -p $(@D)
	$(CC) $(C_FLAGS) $(SANITIZE) $^ -lm -o $@

test-c: $(C_TESTS)
	@set -e; for test in $^; do echo $$test; $$test; done

test-python: dev
	$(BIN)/pytest

clean:
	rm -rf build dist runtime/*.so builder/*.so

# Longer jobs, each with targets of its own.
include $(wildcard make/*.mk)
