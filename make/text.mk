# The text front end: remaking the English language, and measuring it.
# See docs/language-format.md for where TEXT and HOMOGRAPHS come from.
ENGLISH_DATA = --text $(TEXT) --homographs $(HOMOGRAPHS) $(if $(CMUDICT),--cmudict $(CMUDICT))

.PHONY: english renew-english measure-english

english: dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python recipes/english/make.py $(ENGLISH_DATA)

# After a change to the word lists. The bundled voice gives up units if it outgrows its size.
renew-english: dev
	$(BIN)/python recipes/english/renew.py runtime/data/english.lang runtime/data/default.voice
	[ $$(wc -c < runtime/data/default.voice) -le 5000000 ] || \
		$(BIN)/sayso shrink --size 5MB -o runtime/data/default.voice

measure-english: dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python recipes/english/measure.py $(ENGLISH_DATA)
