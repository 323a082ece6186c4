# The firmware example for a Cortex-M4F, which qemu-system-arm runs. It uses embed.mk's objects.
DEVICE_VOICE ?= $(EMBED)/1MB.voice
DEVICE_OPTIONS ?= -DSAYSO_LOW_MEMORY -DSAYSO_NO_RESAMPLER -DSAYSO_NO_SSML -DSAYSO_NO_LEXICONS \
	-DSAYSO_NO_OTHER_LANGUAGES
DEVICE_RAM ?= 96000
FIRMWARE := examples/c/firmware.c examples/cortex-m/board.c $(call objects,cortex-m) \
	$(DEVICE_VOICE) always
LINK_FIRMWARE = $(CC_cortex-m) $(EMBED_FLAGS) -DVOICE='"$(DEVICE_VOICE)"' --specs=nano.specs -nostartfiles \
	-T examples/cortex-m/mps2.ld -Wl,--gc-sections,--defsym=ram_bytes=$(DEVICE_RAM) $(filter %.c %.o,$^) -lm -o $@

.PHONY: firmware device-figures always

firmware: $(EMBED)/cortex-m/firmware.elf

$(EMBED)/1MB.voice: $(EMBED_VOICE) | build/extensions.stamp
	@mkdir -p $(@D)
	$(BIN)/sayso shrink $< --size 1MB -o $@

# This changes only when the options do.
$(EMBED)/cortex-m/options: always
	@mkdir -p $(@D)
	@echo '$(DEVICE_OPTIONS)' | cmp -s - $@ || echo '$(DEVICE_OPTIONS)' > $@
$(call objects,cortex-m): $(EMBED)/cortex-m/options

# These are linked each time, since the voice may be another file than before.
$(EMBED)/cortex-m/firmware.elf: $(FIRMWARE)
	$(LINK_FIRMWARE)

$(EMBED)/cortex-m/metered.elf: $(FIRMWARE) tests/embed/c/meter.c
	$(LINK_FIRMWARE) -Wl,--wrap=main,--wrap=sayso_selector_next

device-figures: dev $(DEVICE_VOICE)
	PYTHONPATH=tests $(BIN)/python tests/embed/device.py $(DEVICE_VOICE)
	PYTHONPATH=tests $(BIN)/python tests/embed/device.py $(DEVICE_VOICE) --sizes
