# The firmware example for a Cortex-M4F, which qemu-system-arm runs. It uses embed.mk's objects.
DEVICE_VOICE ?= $(EMBED)/1MB.voice
FIRMWARE := examples/c/firmware.c examples/cortex-m/board.c
LINK_FIRMWARE = $(CC_$*) $(EMBED_FLAGS) -DVOICE='"$(DEVICE_VOICE)"' --specs=nano.specs -nostartfiles \
	-T examples/cortex-m/mps2.ld -Wl,--gc-sections $(filter %.c %.o,$^) -lm -o $@

.PHONY: firmware device-figures always

firmware: $(EMBED)/cortex-m/firmware.elf

$(EMBED)/1MB.voice: $(EMBED_VOICE) | build/extensions.stamp
	@mkdir -p $(@D)
	$(BIN)/sayso shrink $< --size 1MB -o $@

# These are linked each time, since the voice may be another file than before.
.SECONDEXPANSION:
$(EMBED)/%/firmware.elf: $(FIRMWARE) $$(call objects,$$*) $(DEVICE_VOICE) always
	$(LINK_FIRMWARE)

$(EMBED)/%/metered.elf: $(FIRMWARE) tests/embed/c/meter.c $$(call objects,$$*) $(DEVICE_VOICE) always
	$(LINK_FIRMWARE) -Wl,--wrap=main,--wrap=sayso_selector_next

device-figures: dev $(DEVICE_VOICE)
	PYTHONPATH=tests $(BIN)/python tests/embed/device.py $(DEVICE_VOICE)
