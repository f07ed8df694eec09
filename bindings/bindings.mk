# The npm package, the converter page and the Python package. The Makefile includes it.

WASM_CC ?= clang --target=wasm32-wasi
WASM := $(BUILD)/wasm
# The module is downloaded, so code is as small as it can be without being slower.
WASM_HOT := src/search/% src/lzw/decode.c src/lzw/thorough/%
WASM_COLD := $(wildcard src/encode/*.c) src/convert/% src/edit/% src/recode/% \
    src/base/resources.c src/base/pool.c src/picture/taps.c src/encode/lossy/survey.c \
    src/gif/read% src/gif/blocks/% src/gif/probe.c src/gif/writer.c src/gif/compositor.c \
    src/picture/picture.c src/base/buffer.c bindings/%
WASM_OBJECTS := $(patsubst %.c,$(WASM)/%.o,$(LIBRARY_SOURCES) $(wildcard bindings/common/*.c))
WASM_FLAGS := -msimd128 -mbulk-memory -mnontrapping-fptoint -msign-ext -fno-unroll-loops \
    -flto -DLZG_GIF_ONLY=true
# Debian's own, which has its Pillow and NumPy.
SYSTEM_PYTHON ?= /usr/bin/python3
BUILT_JS := bindings/js/built-decoder.js bindings/js/built-converter.js

JS_TOOLS := $(BUILD)/node/node_modules

.PHONY: js npm page wheel

js: $(BUILT_JS)

$(WASM)/%.o: WASM_LEVEL = \
    $(if $(filter $(WASM_HOT),$<),-O2,$(if $(filter $(WASM_COLD),$<),-Oz,-Os))
$(WASM)/%.o: %.c bindings/bindings.mk | require-js
	@mkdir -p $(@D)
	@$(WASM_CC) $(LANGUAGE) -Isrc $(WARNINGS) $(WASM_FLAGS) $(WASM_LEVEL) $(WASM_CFLAGS) -MMD -MP \
	    -c $< -o $@

# With the stack first, running over it traps instead of spoiling the data.
$(WASM)/%.wasm: $(WASM)/bindings/js/%.o $(WASM_OBJECTS)
	@$(WASM_CC) -nostartfiles -Wl,--no-entry,--stack-first,-z,stack-size=1048576,--strip-all \
	    -o $@ $^

.SECONDARY: $(WASM_OBJECTS) $(foreach name,decoder converter,\
    $(WASM)/$(name).wasm $(WASM)/bindings/js/$(name).o)

bindings/js/built-%.js: $(WASM)/%.wasm bindings/js/embed.js bindings/js/engine.js
	@gzip -9n <$< | node bindings/js/embed.js $* bindings/js/engine.js >$@

# The tarball is made as small as it can be, with tools that an install from git need not have.
PACKED := $(BUILD)/npm/bindings/js
WASM_FEATURES := simd bulk-memory nontrapping-float-to-int sign-ext mutable-globals

$(WASM)/%.wasm.gz: $(WASM)/%.wasm | require-npm
	@wasm-opt $(WASM_FEATURES:%=--enable-%) -Os --converge --low-memory-unused \
	    --zero-filled-memory $< -o $@.wasm
	@zopfli --i50 -c $@.wasm >$@

# Only an install from git needs the script that builds, and npm warns of any in a tarball.
npm: $(WASM)/decoder.wasm.gz $(WASM)/converter.wasm.gz $(JS_TOOLS)
	@rm -rf $(BUILD)/npm
	@$(JS_TOOLS)/.bin/esbuild --minify --log-level=warning --outdir=$(PACKED) \
	    $(filter-out %/embed.js $(BUILT_JS),$(wildcard bindings/js/*.js))
	@for name in decoder converter; do node bindings/js/embed.js $$name $(PACKED)/engine.js \
	    <$(WASM)/$$name.wasm.gz >$(PACKED)/built-$$name.js || exit; done
	@cp bindings/js/*.d.ts bindings/js/README.md $(PACKED) && cp package.json LICENSE $(BUILD)/npm
	cd $(BUILD)/npm && npm pkg delete scripts && npm pack --silent --pack-destination ..

# The recipe for a node_modules, from a manifest.
define install_node_modules
	@mkdir -p $(@D) && cp $< $(@D)/package.json
	cd $(@D) && npm install --silent --no-package-lock --ignore-scripts && touch $(@F)
endef

$(JS_TOOLS): bindings/tools.json | require-node
	$(install_node_modules)

page: $(BUILD)/converter.html

$(BUILD)/converter.html: $(BUILT_JS) $(wildcard bindings/js/* bindings/page/*) $(JS_TOOLS)
	$(JS_TOOLS)/.bin/esbuild --bundle --format=esm --log-level=warning bindings/page/page.js \
	    --outfile=$(BUILD)/converter.js
	sed -e '/STYLE \*/r bindings/page/page.css' -e '/SCRIPT \*/r $(BUILD)/converter.js' \
	    bindings/page/page.html >$@

# The wheel is made from the sdist, which proves that one whole.
wheel: | require-wheel
	@rm -rf $(BUILD)/wheel
	$(SYSTEM_PYTHON) -m build --no-isolation --outdir $(BUILD)/wheel . >$(BUILD)/wheel.log 2>&1 || \
	    { tail $(BUILD)/wheel.log && false; }
	@rm -rf bindings/python/*.egg-info && ls $(BUILD)/wheel/*

-include $(wildcard $(WASM_OBJECTS:.o=.d) $(WASM)/bindings/js/*.d)
