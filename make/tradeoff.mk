# docs/size.svg: the word error rate of each bundled voice at each size, beside the peers.
# It needs the `wer` extra. Piper and hibari are on it if `make peers` has run on the same text.
# TRADEOFF_BESIDE names the folders of other reports to draw too, such as other languages'.
TRADEOFF := build/tradeoff
TRADEOFF_VOICE ?= runtime/data/default.voice
TRADEOFF_OTHERS ?= $(filter-out $(TRADEOFF_VOICE),$(wildcard runtime/data/*.voice))
TRADEOFF_SIZES ?= 300kB 500kB 1MB 2MB
TRADEOFF_TEXT ?= $(PEERS_TEXT)
TRADEOFF_PLOT ?= docs/size.svg
TRADEOFF_FLAGS ?= --wer-sentences 50
SWEEP_SIZES = $(BIN)/sayso tradeoff --sweep size $(TRADEOFF_SIZES:%=--size %) \
	-f "$(TRADEOFF_TEXT)" $(TRADEOFF_FLAGS)

.PHONY: tradeoff-plot

tradeoff-plot: dev
	set -e; for voice in $(TRADEOFF_OTHERS); do \
		$(SWEEP_SIZES) $$voice -o $(TRADEOFF)/$$(basename $$voice .voice); done
	$(SWEEP_SIZES) $(TRADEOFF_VOICE) -o $(TRADEOFF)/all \
		$(foreach voice,$(TRADEOFF_OTHERS),--beside $(TRADEOFF)/$(basename $(notdir $(voice)))) \
		$(TRADEOFF_BESIDE:%=--beside %) \
		$(if $(wildcard $(PEERS_OUT)/text.txt),--peers $(PEERS_OUT))
	@grep -q "Word error rate" $(TRADEOFF)/all/size.svg || { echo "No WER was measured."; exit 1; }
	cp $(TRADEOFF)/all/size.svg $(TRADEOFF_PLOT)
