# The npm package, the converter page and the Python package. The Makefile includes it.

WASM_CC ?= clang --target=wasm32-wasi
WASM := $(BUILD)/wasm
# The module is downloaded, so code is as small as it can be without being slower.
WASM_HOT := src/search/% src/lzw/decode.c src/lzw/thorough/%
WASM_COLD := $(wildcard src/encode/*.c) src/convert/% src/recode/% src/gif/read% \
    src/gif/writer.c bindings/%
WASM_OBJECTS := $(patsubst %.c,$(WASM)/%.o,$(LIBRARY_SOURCES) bindings/js/glue.c)
WASM_FLAGS := -msimd128 -mbulk-memory -mnontrapping-fptoint -msign-ext -fno-unroll-loops
# Debian's own, which has its Pillow and NumPy.
SYSTEM_PYTHON ?= /usr/bin/python3
BUILT_JS := bindings/js/built.js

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
$(WASM)/lzgif.wasm: $(WASM_OBJECTS)
	@$(WASM_CC) -nostartfiles -Wl,--no-entry,--stack-first,-z,stack-size=1048576,--strip-all \
	    -Wl,--compress-relocations -o $@ $^

$(BUILT_JS): $(WASM)/lzgif.wasm bindings/js/embed.js bindings/js/engine.js
	@node bindings/js/embed.js $< >$@

npm: js
	npm pack --silent --ignore-scripts --pack-destination $(BUILD)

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

-include $(wildcard $(WASM_OBJECTS:.o=.d))
