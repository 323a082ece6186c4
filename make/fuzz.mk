# A libFuzzer target for each parser, under ASan and UBSan. See docs/embedding.md.
#   make fuzz [FUZZ_PERCENT=10]     make fuzz-ssml     make fuzz-coverage
# An input that fails is kept in build/fuzz/NAME. To run it again: make fuzz-NAME FUZZ_INPUT=FILE
FUZZ := build/fuzz
FUZZ_PERCENT ?= 100
FUZZ_SOURCES := $(wildcard tests/runtime/c/fuzz_*.c)
FUZZ_HEADERS := $(wildcard tests/runtime/c/*.h)
FUZZ_TARGETS := voice-1 voice-2 codec language-1 language-2 spelling numbers text lexicon ssml

# For each: thousands of runs, the longest input, and the sources whose coverage is reported.
FUZZ_voice-1 := 200 40 base/container.c voice target search
FUZZ_voice-2 := $(FUZZ_voice-1)
FUZZ_codec := 1500 400 codec
FUZZ_language-1 := 250 64 lang/load.c frontend/language.c frontend/dictionary.c \
	frontend/letter_to_sound.c frontend/lts_network.c lang/en/context.c lang/en/pronounce.c
FUZZ_language-2 := 300 72 lang/load.c frontend/language.c frontend/dictionary_words.c \
	frontend/letters.c lang/general
FUZZ_spelling := 4500 80 lang/general/spelling.c
FUZZ_numbers := 1000 60 frontend/numbers
FUZZ_text := 200 64 lang/en
FUZZ_lexicon := 400 200 frontend/lexicon_line.c frontend/user_lexicon.c \
	frontend/user_lexicon_parser.c
FUZZ_ssml := 1500 200 ssml

# The entropic schedule and a large quarantine each cost more than so short a run.
FUZZ_FLAGS := -entropic=0 -len_control=0 -timeout=20 -reload=0 -verbosity=0 -print_funcs=0 \
	-print_final_stats=1
FUZZ_ASAN := quarantine_size_mb=4:allocator_release_to_os_interval_ms=-1:malloc_context_size=0

CC_checked := clang $(C_FLAGS) $(SANITIZE) -O2 -gline-tables-only \
	-fsanitize-ignorelist=tests/runtime/c/fuzz_unchecked.txt
CC_counted := clang $(C_FLAGS) -fprofile-instr-generate -fcoverage-mapping

# Loops over samples and weights have no branches to find, so they do not guide the fuzzer. Tracing
# comparisons is slow, and pays only where the input has keywords.
$(FUZZ)/checked/%.o: GUIDE := -fsanitize-coverage=inline-8bit-counters,pc-table
$(FUZZ)/checked/kernels/%.o $(FUZZ)/checked/dsp/%.o $(FUZZ)/checked/signal/%.o \
$(FUZZ)/checked/codec/synthesis.o \
$(FUZZ)/checked/frontend/lts_network.o $(FUZZ)/checked/base/container.o: GUIDE :=
$(FUZZ)/checked/ssml/values.o $(FUZZ)/checked/frontend/lexicon_line.o \
$(FUZZ)/checked/voice/info.o: GUIDE := -fsanitize-coverage=inline-8bit-counters,pc-table,trace-cmp

# From an archive a program takes only what it calls, which leaves fewer counters to scan each run.
define fuzz_build
$(FUZZ)/$1/%.o: runtime/src/%.c $(C_HEADERS)
	@mkdir -p $$(@D)
	$(CC_$1) $$(GUIDE) -c $$< -o $$@

$(FUZZ)/$1/libsayso.a: $(C_SOURCES:runtime/src/%.c=$(FUZZ)/$1/%.o)
	$(RM) $$@ && $(AR) qcs $$@ $$^

$(FUZZ)/$1/fuzz_%: tests/runtime/c/fuzz_%.c $(FUZZ_HEADERS) $(FUZZ)/$1/libsayso.a
	$(CC_$1) -c $$< -o $$@.obj
	$(CC_$1) -fsanitize=fuzzer $$@.obj $(FUZZ)/$1/libsayso.a -lm -o $$@
endef
$(foreach kind,checked counted,$(eval $(call fuzz_build,$(kind))))

$(FUZZ)/seeds.stamp: tests/fuzz_seeds.py | dev
	$(BIN)/python $< $(FUZZ)
	touch $@

fuzz_program = fuzz_$(firstword $(subst -, ,$1))
fuzz_sources = $(addprefix runtime/src/,$(wordlist 3,99,$(FUZZ_$1)))

define fuzz_target
.PHONY: fuzz-$1 fuzz-coverage-$1
fuzz-$1 fuzz-coverage-$1: export FUZZ_SPECIMENS := $(FUZZ)/$1/specimens
fuzz-$1: export ASAN_OPTIONS := $(if $(FUZZ_INPUT),,$(FUZZ_ASAN))

fuzz-$1: $(FUZZ)/checked/$(call fuzz_program,$1) $(FUZZ)/seeds.stamp
	$$< -runs=$(if $(FUZZ_INPUT),1,$$$$((10 * $(FUZZ_PERCENT) * $(word 1,$(FUZZ_$1))))) \
		-max_len=$(word 2,$(FUZZ_$1)) $(FUZZ_FLAGS) \
		-artifact_prefix=$(FUZZ)/$1/ $(or $(FUZZ_INPUT),$(FUZZ)/$1/corpus)

fuzz-coverage-$1: $(FUZZ)/counted/$(call fuzz_program,$1) $(FUZZ)/seeds.stamp
	@LLVM_PROFILE_FILE=$(FUZZ)/$1/raw $$< -runs=0 $(FUZZ)/$1/corpus 2> $(FUZZ)/$1/replay.log
	@llvm-profdata merge $(FUZZ)/$1/raw -o $(FUZZ)/$1/profile
	@llvm-cov report $$< -instr-profile=$(FUZZ)/$1/profile -show-region-summary=0 \
		-show-branch-summary=0 $(call fuzz_sources,$1) | \
		awk '/%/ { sub(/.*runtime.src./, ""); \
			printf "%-11s %-34s %5d lines %8s\n", "$1", $$$$1, $$$$5, $$$$7 }'
endef
$(foreach target,$(FUZZ_TARGETS),$(eval $(call fuzz_target,$(target))))

.PHONY: fuzz fuzz-rule-files fuzz-coverage lint-fuzz
fuzz: $(FUZZ_TARGETS:%=fuzz-%) fuzz-rule-files
fuzz-coverage: $(FUZZ_TARGETS:%=fuzz-coverage-%)

# Python parses the text files of spelling rules and number words.
fuzz-rule-files: dev
	SAYSO_EXAMPLES=$$((10 * $(FUZZ_PERCENT))) $(BIN)/pytest -q tests/builder/language/test_any_rules.py

lint: lint-fuzz
lint-fuzz:
	$(CC) $(C_FLAGS) -fsyntax-only $(FUZZ_SOURCES)
