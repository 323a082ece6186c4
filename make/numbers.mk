# Numbers and names from CLDR. See docs/numbers.md.
.PHONY: cldr-extract check-numbers fuzz-numbers

cldr-extract: dev
	$(BIN)/python recipes/cldr/extract.py $(CLDR)

check-numbers: dev
	$(BIN)/python tests/icu_peer.py

build/fuzz_numbers: tests/runtime/c/fuzz_numbers.c runtime/src/frontend/numbers.c $(C_HEADERS)
	@mkdir -p $(@D)
	clang $(C_FLAGS) $(SANITIZE) -O2 -fsanitize=fuzzer -fno-sanitize-coverage=trace-cmp \
		$< runtime/src/frontend/numbers.c -o $@

fuzz-numbers: build/fuzz_numbers dev
	$(BIN)/python tests/written_numbers.py build/number-sections build/number-corpus
	$< -max_total_time=$(FUZZ_SECONDS) -max_len=100 -timeout=5 -artifact_prefix=build/ \
		build/number-corpus
