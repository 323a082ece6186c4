# The bundled voices: a script that `sayso script` chose, read by Kokoro, and built as any other.
#   make voice TEXT=sentences.txt
# It needs npm, and may be stopped and run again. See docs/script.md.
VOICE_WORK ?= build/voice
VOICE_RECIPE := recipes/voice

default_STYLE := af_heart
default_READING := --speed 0.83 --hours 2
# She is clear to spare, and breathy, so her tuning goes for a cleaner sound.
default_TUNING := balance=0.5 target_near_phone=36 target_energy=3.5 join_spectrum=0.06 join_f0=0.2 \
	join_energy=1 mend_f0=0.15 mend_energy=0.4 mend_spectrum=0.7 smooth_energy=0.8 \
	smooth_spectrum=0.45 blend=0.85
# The size lets sayso-speak run in 6 MB with the whole voice resident.
default_BYTES := 4850000
default_OPTIONS := --sharpen 0.2 $(default_TUNING:%=--tune %)
man_STYLE := am_michael
man_READING := --speed 0.9 --hours 0.8
man_BYTES := 3000000
VOICES := default man

.PHONY: voice voice-script voice-corpora voice-prior voice-check script-coverage

.venv/voice.stamp: $(VOICE_RECIPE)/requirements.txt | dev
	$(BIN)/pip install --quiet --requirement $<
	touch $@

# Kokoro takes longer than `sayso script` estimates, so 110 minutes of prose leaves some to spare.
voice-script: dev
	$(if $(TEXT),,$(error name a large English text: make $(MAKECMDGOALS) TEXT=FILE))
	mkdir -p "$(VOICE_WORK)"
	$(BIN)/python $(VOICE_RECIPE)/extra_prompts.py fixed > "$(VOICE_WORK)/fixed.txt"
	$(BIN)/python $(VOICE_RECIPE)/extra_prompts.py dense | $(BIN)/sayso script - \
		--sentences 900 --avoid $(VOICE_RECIPE)/avoid.txt -o "$(VOICE_WORK)/dense.txt"
	$(BIN)/sayso script "$(TEXT)" --minutes 110 \
		--top-up "$(VOICE_WORK)/fixed.txt" --top-up "$(VOICE_WORK)/dense.txt" \
		--min-words 4 --avoid $(VOICE_RECIPE)/avoid.txt -o "$(VOICE_WORK)/prose.txt"
	$(BIN)/python $(VOICE_RECIPE)/interleave.py "$(VOICE_WORK)/prose.txt" \
		"$(VOICE_WORK)/fixed.txt" "$(VOICE_WORK)/dense.txt" > "$(VOICE_WORK)/script.txt"

voice-corpus-%: voice-script .venv/voice.stamp
	$(BIN)/python $(VOICE_RECIPE)/read_aloud.py "$(VOICE_WORK)/script.txt" "$(VOICE_WORK)/$*" \
		--cache "$(VOICE_WORK)" --style $($*_STYLE) $($*_READING)

voice-corpora: $(VOICES:%=voice-corpus-%)

# The target model that every English build starts from, these two included.
voice-prior: voice-corpora
	$(BIN)/python $(VOICE_RECIPE)/prior.py $(VOICES:%="$(VOICE_WORK)/%")

voice-build-%: voice-prior
	$(BIN)/sayso build "$(VOICE_WORK)/$*" --size $($*_BYTES) $($*_OPTIONS) -o runtime/data/$*.voice \
		--credit "Synthetic: spoken by Kokoro-82M, style $($*_STYLE) (Apache 2.0)"

voice: $(VOICES:%=voice-build-%)

voice-check: .venv/voice.stamp
	$(BIN)/python $(VOICE_RECIPE)/check_model.py "$(VOICE_WORK)"

script-coverage: dev
	$(if $(and $(TEXT),$(HELDOUT),$(ARCTIC)),,$(error use TEXT=FILE HELDOUT=FILE ARCTIC=FOLDER))
	$(BIN)/python $(VOICE_RECIPE)/coverage_curve.py "$(TEXT)" "$(HELDOUT)" "$(ARCTIC)" \
		-o docs/script-coverage.svg
