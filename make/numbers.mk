# Numbers and names from CLDR. See docs/numbers.md.
.PHONY: cldr-extract check-numbers

# No library has the names of symbols or the genders of units, so this copies them from CLDR 41.
cldr-extract: dev
	$(BIN)/python recipes/cldr/extract.py $(CLDR)

check-numbers: dev
	$(BIN)/python tests/icu_peer.py
