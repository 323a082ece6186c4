# The text front end: remaking the English language, measuring it, and fuzzing it.
# See docs/language-format.md for where TEXT and HOMOGRAPHS come from.
FUZZ_SECONDS ?= 120
ENGLISH_DATA = --text $(TEXT) --homographs $(HOMOGRAPHS) $(if $(CMUDICT),--cmudict $(CMUDICT))
TEXT_SOURCES := $(filter-out %/voice_lexicon.c,$(wildcard runtime/src/frontend/*.c runtime/src/lang/*.c)) \
	runtime/src/base/container.c

.PHONY: english renew-english measure-english fuzz-text

english: dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python recipes/english/make.py $(ENGLISH_DATA)

# After a change to the word lists. The bundled voice gives up units if it outgrows its size.
renew-english: dev
	$(BIN)/python recipes/english/renew.py runtime/data/english.lang runtime/data/default.voice
	[ $$(wc -c < runtime/data/default.voice) -le 5000000 ] || \
		$(BIN)/sayso shrink --size 5MB -o runtime/data/default.voice

measure-english: dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python recipes/english/measure.py $(ENGLISH_DATA)

# Tracing the network's inner loops would take most of the time, and they have no branches.
build/fuzz_text: tests/runtime/c/fuzz_text.c tests/runtime/c/text_harness.h $(TEXT_SOURCES) $(C_HEADERS)
	@mkdir -p $(@D)
	clang $(C_FLAGS) $(SANITIZE) -O2 -c runtime/src/frontend/letter_to_sound.c -o build/fuzz_lts.o
	clang $(C_FLAGS) $(SANITIZE) -fsanitize=fuzzer $< $(filter-out %/letter_to_sound.c,$(TEXT_SOURCES)) \
		build/fuzz_lts.o -o $@

fuzz-text: build/fuzz_text
	mkdir -p build/text-corpus
	cut -f2 tests/runtime/text/cases.tsv | sed 's/^/00/' | split -l 1 -a 3 - build/text-corpus/case-
	cut -f2 tests/runtime/text/cases.tsv | sed 's/^/1/' | split -C 700 - build/text-corpus/long-
	$< -max_total_time=$(FUZZ_SECONDS) -max_len=700 -len_control=0 -timeout=10 -artifact_prefix=build/ \
		build/text-corpus
