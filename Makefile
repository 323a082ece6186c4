# `make demo` and `make test` set up all that they need in .venv.
PYTHON ?= python3
BIN := .venv/bin
C_SOURCES := $(wildcard runtime/src/*/*.c)
# Sources two folders deep are included by the file that is named after their folder.
C_HEADERS := $(wildcard runtime/include/*.h runtime/src/*/*.h runtime/src/*/*/*.[ch])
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

dev: .venv/dev.stamp build/extensions.stamp

# Installing compiles the extensions too.
.venv/run.stamp: pyproject.toml
	test -d .venv || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet 'setuptools>=77' --editable .
	mkdir -p build && touch $@ build/extensions.stamp

# The demo needs no test tools, so they have a stamp of their own.
.venv/dev.stamp: .venv/run.stamp | build/extensions.stamp
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@

build/extensions.stamp: extensions.py $(C_SOURCES) $(C_HEADERS) $(C_GLUE) | .venv/run.stamp
	$(BIN)/python setup.py --quiet build_ext --inplace
	mkdir -p build && touch $@

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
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
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadgroup

clean:
	rm -rf build dist formats/*.so runtime/*.so builder/*.so

# Longer jobs, each with targets of its own.
include $(wildcard make/*.mk)
