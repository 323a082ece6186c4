# The runtime outside Python: other processors and the browser.
# tests/embed asks for these targets, and skips those whose compiler is not installed.
EMBED := build/embed
EMBED_VOICE ?= runtime/data/default.voice
EMBED_FLAGS := $(C_FLAGS) -fno-math-errno

# What runs once a word or a unit is most of the code and little of the time, so it is kept small.
RULES := $(filter-out %/lts_network.c %/dictionary.c,$(wildcard runtime/src/target/phrase.c \
	$(patsubst %,runtime/src/%/*.c,base synth voice ssml frontend lang)))

CC_native := $(CC) -O3
CC_aarch64 := aarch64-linux-gnu-gcc -O3 -static
CC_wasm := clang --target=wasm32-wasi -O3 -msimd128 -DSAYSO_NO_FILES -DSAYSO_BUILD_SHARED
CC_windows := x86_64-w64-mingw32-gcc -O2 -DSAYSO_BUILD_SHARED
CC_cortex-m = arm-none-eabi-gcc -g $(if $(filter $(RULES),$<),-Os,-O2) -mcpu=cortex-m4 -mthumb \
	-mfloat-abi=hard -DSAYSO_NO_FILES $(DEVICE_OPTIONS) -ffunction-sections -fdata-sections
CC_tsan := $(CC) -g -O1 -fsanitize=thread
WASM_STACK := -Wl,--stack-first,-z,stack-size=131072

.PHONY: npm web embed-figures

objects = $(C_SOURCES:runtime/src/%.c=$(EMBED)/$1/%.o)
define compile_for
$(EMBED)/$1/%.o: runtime/src/%.c make/embed.mk
	@mkdir -p $$(@D)
	$$(CC_$1) $(EMBED_FLAGS) -MMD -MP -c $$< -o $$@
-include $(wildcard $(EMBED)/$1/*/*.d)
endef
$(foreach target,aarch64 wasm windows cortex-m tsan,$(eval $(call compile_for,$(target))))

$(EMBED)/prefix/lib/libsayso.a: CMakeLists.txt $(wildcard cmake/*) $(C_SOURCES) $(C_HEADERS) \
		examples/c/speak.c $(EMBED_VOICE) $(wildcard runtime/data/*.voice)
	cmake -S . -B $(EMBED)/cmake -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_C_FLAGS="-Wall -Wextra -Werror" \
		-DSAYSO_VOICE="$(abspath $(EMBED_VOICE))"
	+cmake --build $(EMBED)/cmake
	cmake --install $(EMBED)/cmake --prefix "$(abspath $(EMBED)/prefix)" --strip
	touch $@

$(EMBED)/native/%: tests/embed/c/%.c $(EMBED)/prefix/lib/libsayso.a
	@mkdir -p $(@D)
	$(CC_native) $(EMBED_FLAGS) $^ -pthread -lm -o $@

$(EMBED)/aarch64/choices: tests/embed/c/choices.c
$(EMBED)/aarch64/test_kernels: tests/runtime/c/test_kernels.c
$(EMBED)/aarch64/choices $(EMBED)/aarch64/test_kernels: $(call objects,aarch64)
	$(CC_aarch64) $(EMBED_FLAGS) $^ -lm -o $@

$(EMBED)/wasm/choices: tests/embed/c/choices.c
$(EMBED)/wasm/test_kernels: tests/runtime/c/test_kernels.c
$(EMBED)/wasm/choices $(EMBED)/wasm/test_kernels: $(call objects,wasm)
	$(CC_wasm) $(EMBED_FLAGS) $(WASM_STACK) $^ -o $@

$(EMBED)/windows/sayso.dll: $(call objects,windows)
	$(CC_windows) -shared $^ -o $@

$(EMBED)/windows/speak.exe: examples/c/speak.c $(EMBED)/windows/sayso.dll
	$(CC_windows) -USAYSO_BUILD_SHARED $(EMBED_FLAGS) $^ -o $@

$(EMBED)/windows/choices.exe: tests/embed/c/choices.c $(call objects,windows)
	$(CC_windows) $(EMBED_FLAGS) $^ -o $@

$(EMBED)/tsan/test_threads: tests/runtime/c/test_threads.c $(call objects,tsan)
	$(CC_tsan) $(EMBED_FLAGS) $^ -pthread -lm -o $@

build/npm/sayso.wasm: $(call objects,wasm)
	@mkdir -p $(@D)
	$(CC_wasm) -mexec-model=reactor $(WASM_STACK) \
		-Wl,--export-dynamic,--export=malloc,--export=free,--strip-all $^ -o $@

# The package's folder, ready for `npm pack`.
npm: build/npm/sayso.wasm
	cp runtime/npm/* LICENSE NOTICE build/npm
	cp $(EMBED_VOICE) build/npm/default.voice

web: npm
	mkdir -p build/web/sayso
	cp examples/web/* build/web
	cp build/npm/* build/web/sayso

embed-figures: dev $(EMBED)/native/footprint
	PYTHONPATH=tests $(BIN)/python tests/embed/figures.py
