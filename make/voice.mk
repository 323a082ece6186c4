# The bundled voice: a script that `sayso script` chose, read by Kokoro, and built as any other.
#   make voice TEXT=sentences.txt
# It needs npm, and may be stopped and run again. See docs/script.md.
VOICE_WORK ?= build/voice
VOICE_CORPUS ?= $(VOICE_WORK)/corpus
VOICE_HOURS ?= 3
VOICE_THREADS ?= 1
VOICE_RECIPE := recipes/voice

# This speaker is clear to spare, and breathy, so trade a little clarity for a cleaner sound.
VOICE_OPTIONS := --kbps 21 --sharpen 0.2 --tune balance=0.55 --tune mend_duration=0.15 --tune pace=0.99
VOICE_CREDIT := Synthetic: spoken by Kokoro-82M, style af_heart (Apache 2.0)

.PHONY: voice voice-script voice-corpus voice-check script-coverage

.venv/voice.stamp: $(VOICE_RECIPE)/requirements.txt | dev
	$(BIN)/pip install --quiet --requirement $<
	touch $@

# Kokoro takes longer than `sayso script` estimates, so there is prose to spare at VOICE_HOURS.
voice-script: dev
	$(if $(TEXT),,$(error name a large English text: make $(MAKECMDGOALS) TEXT=FILE))
	mkdir -p "$(VOICE_WORK)"
	$(BIN)/python $(VOICE_RECIPE)/extra_prompts.py fixed > "$(VOICE_WORK)/fixed.txt"
	$(BIN)/python $(VOICE_RECIPE)/extra_prompts.py dense | $(BIN)/sayso script - \
		--sentences 900 --avoid $(VOICE_RECIPE)/avoid.txt -o "$(VOICE_WORK)/dense.txt"
	$(BIN)/sayso script "$(TEXT)" --minutes $$(awk 'BEGIN { print 55 * $(VOICE_HOURS) }') \
		--top-up "$(VOICE_WORK)/fixed.txt" --top-up "$(VOICE_WORK)/dense.txt" \
		--min-words 4 --avoid $(VOICE_RECIPE)/avoid.txt -o "$(VOICE_WORK)/prose.txt"
	$(BIN)/python $(VOICE_RECIPE)/interleave.py "$(VOICE_WORK)/prose.txt" \
		"$(VOICE_WORK)/fixed.txt" "$(VOICE_WORK)/dense.txt" > "$(VOICE_WORK)/script.txt"

voice-corpus: voice-script .venv/voice.stamp
	$(BIN)/python $(VOICE_RECIPE)/read_aloud.py "$(VOICE_WORK)/script.txt" "$(VOICE_CORPUS)" \
		--cache "$(VOICE_WORK)" --hours $(VOICE_HOURS) --threads $(VOICE_THREADS)

voice: voice-corpus
	$(BIN)/sayso build "$(VOICE_CORPUS)" --size 5MB $(VOICE_OPTIONS) \
		--credit "$(VOICE_CREDIT)" -o runtime/data/default.voice

voice-check: .venv/voice.stamp
	$(BIN)/python $(VOICE_RECIPE)/check_model.py "$(VOICE_WORK)"

script-coverage: dev
	$(if $(and $(TEXT),$(HELDOUT),$(ARCTIC)),,$(error use TEXT=FILE HELDOUT=FILE ARCTIC=FOLDER))
	$(BIN)/python $(VOICE_RECIPE)/coverage_curve.py "$(TEXT)" "$(HELDOUT)" "$(ARCTIC)" \
		-o docs/script-coverage.svg
