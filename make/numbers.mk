# Numbers and names from CLDR. See docs/numbers.md.
.PHONY: cldr-extract check-numbers

cldr-extract: dev
	$(BIN)/python recipes/cldr/extract.py $(CLDR)

check-numbers: dev
	$(BIN)/python tests/icu_peer.py
