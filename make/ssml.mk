# Fuzzing the SSML parser, and the Speech Dispatcher module: under the sanitizers, and timed.
.PHONY: fuzz-ssml screen-reader-figures

MODULE_SOURCES := $(wildcard runtime/speechd/*.c)
$(EMBED)/prefix/lib/libsayso.a: $(wildcard runtime/speechd/*)

build/tests/sd_sayso: $(MODULE_SOURCES) $(wildcard runtime/speechd/*.h) \
		$(C_SOURCES:runtime/src/%.c=build/sanitized/%.o)
	@mkdir -p $(@D)
	$(CC) $(C_FLAGS) $(SANITIZE) -DSAYSO_VOICES_FROM_MODULE='"../../runtime/data"' \
		$(filter-out %.h,$^) -lm -o $@

# Needs Debian's speech-dispatcher-espeak-ng, pulseaudio and pulseaudio-utils.
screen-reader-figures: dev $(EMBED)/prefix/lib/libsayso.a
	PYTHONPATH=tests $(BIN)/python tests/embed/screen_reader_figures.py

# Tracing each comparison would take most of the time, and the seeds already hold the keywords.
$(filter $(EMBED)/fuzz/ssml/%,$(call objects,fuzz)): \
	TRACE := -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp

$(EMBED)/fuzz/parser: tests/runtime/c/fuzz_ssml.c tests/runtime/c/ssml_harness.h $(call objects,fuzz)
	$(CC_fuzz) $(EMBED_FLAGS) -c $< -o $@.o
	$(CC_fuzz) -fsanitize=fuzzer $@.o $(call objects,fuzz) -lm -o $@

fuzz-ssml: $(EMBED)/fuzz/parser
	mkdir -p build/ssml-corpus
	split -l 1 tests/runtime/text/ssml.txt build/ssml-corpus/case-
	$< -max_total_time=$(FUZZ_SECONDS) -max_len=400 -timeout=10 -artifact_prefix=build/ \
		build/ssml-corpus
