# The Speech Dispatcher module: under the sanitizers, and timed.
.PHONY: screen-reader-figures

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
