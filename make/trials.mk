# The trials of docs/outliers.md. They take about an hour of one core, and resume if stopped.
#   make trials CORPORA=folder TEXT=sentences.txt
TRIALS ?= labellers faults durations dirty cleaning no-text altered-text

.PHONY: trials

trials: dev
	$(if $(CORPORA),,$(error name the folder that holds arctic_slt: make trials CORPORA=FOLDER))
	$(if $(TEXT),$(BIN)/pip install --quiet --editable '.[wer]')
	$(BIN)/python recipes/trials/run.py "$(CORPORA)" build/trials $(TRIALS) \
		$(if $(TEXT),--text "$(TEXT)")
