# Tests, benchmarks and the checks that CI runs. The Makefile includes it.

GIFS ?= samples
SMALL_GIFS ?= $(GIFS)
WEB_GIFS ?= $(GIFS)
CLIPS ?= samples/orbit
FUZZ_LIMIT ?= -runs=2000
FUZZ_TARGETS ?=
# The video tests also run against the ffmpegs in this folder's `oldest`, `debian` and
# `newest`. The second is the version that Debian 13 has.
FFMPEGS ?= $(BUILD)/ffmpeg
# Each is a compiler's prefix, a colon and qemu's name for the processor.
CROSS_TARGETS ?= aarch64-linux-gnu:aarch64 arm-linux-gnueabihf:arm powerpc-linux-gnu:ppc
TEST_JOBS ?= $$(getconf _NPROCESSORS_ONLN)
LEAST_COVERAGE := 95

TEST_MODULES := $(TOOL_MODULES) check libtiff-4
SANITIZED := -O2 -g -fsanitize=address,undefined -fno-sanitize-recover=all -DLZG_ASSERTIONS
THREAD_SANITIZED := -O2 -g -fsanitize=thread -DLZG_ASSERTIONS

FLAGS_tests = -D_XOPEN_SOURCE=700 -Isrc -Itests $(FLAGS_tools)
FLAGS_bindings = -isystem \
    $$($(SYSTEM_PYTHON) -c 'import sysconfig; print(sysconfig.get_path("include"))')
STREAM_HELPERS := tests/support/bytes.c tests/support/streams.c

# A client of giflib's, and the same again with compat/giflib, whose names then start with twin_.
TWIN_NAMES := $(BUILD)/twin/names.h
TWIN_OBJECTS := $(call objects,tests/twin/*.c) \
    $(patsubst %.c,$(BUILD)/twin/%.o,$(wildcard tests/twin/*.c) $(GIFLIB_SOURCES))

TEST_OBJECTS := $(call objects,tests/*.c $(foreach part,support unit interop,tests/$(part)/*.c)) \
    $(TWIN_OBJECTS)
# Other versions of giflib declare other functions, so with one of those the twins are skipped.
OTHER_GIFLIB := $(filter-out is_5_2 is_GIFLIB_%,$(shell echo is GIFLIB_MAJOR GIFLIB_MINOR | \
    $(CC) $(CPPFLAGS) -include gif_lib.h -E -P -x c - 2>/dev/null | tail -n 1 | tr ' ' _))
ifneq ($(OTHER_GIFLIB),)
TEST_OBJECTS := $(filter-out $(TWIN_OBJECTS) %/agreement.o,$(TEST_OBJECTS))
endif
BENCH_OBJECTS := $(call objects,tests/bench/codec.c tests/support/bytes.c \
    tests/support/giflib.c tests/support/stb.c) $(TWIN_OBJECTS)
FUZZ_OBJECTS := $(call objects,tests/fuzz/*.c $(STREAM_HELPERS) tests/support/agreement.c \
    tests/support/giflib.c) $(TWIN_OBJECTS)
files_of = $(foreach top,src tools compat examples tests bindings,\
    $(wildcard $(addprefix $(top)/,$(1) */$(1) */*/$(1))))
SOURCES := $(call files_of,*.c)
HEADERS := $(PUBLIC_HEADERS) $(call files_of,*.h)

.PHONY: test ffmpegs abi bench bench-arm lint lint-scripts format objects warnings sanitize \
    coverage fuzz cross decoders pages wrappers tuning distcheck

$(TEST_OBJECTS) $(FUZZ_OBJECTS): | $(PICTURE_FLAGS) require-test
$(call objects,tests/bench/*.c): | $(PICTURE_FLAGS) require-test require-peer

$(TWIN_NAMES): $(GIFLIB_SOURCES) tests/twin/client.h
	@mkdir -p $(@D)
	@cat $(GIFLIB_SOURCES) tests/twin/*.c | \
	    sed -nE 's/^[a-zA-Z][a-zA-Z0-9_ ]* \*?(([DE]?Gif|client_)[a-zA-Z0-9_]*)[[(].*/\1/p' | \
	    sed 's/.*/#define & twin_&/' >$@

$(BUILD)/twin/%.o: %.c $(TWIN_NAMES)
	@mkdir -p $(@D)
	@$(CC) -include $(TWIN_NAMES) $(call flags_for,$<) $(WARNINGS) $(CFLAGS) -MMD -MP -c $< -o $@

-include $(wildcard $(BUILD)/twin/*/*/*.d)

# Unless the whole build has assertions, the tests get a library of their own that does.
ifeq ($(findstring -DLZG_ASSERTIONS,$(CFLAGS)),)
CHECKED_LIBRARY := $(BUILD)/checked/liblzgif.a
$(CHECKED_LIBRARY): $(AFTER_DEPS) $(filter src/% include/%,$(SOURCES) $(HEADERS))
	@$(MAKE) --no-print-directory BUILD=$(@D) CFLAGS='$(CFLAGS) -DLZG_ASSERTIONS' $@
else
CHECKED_LIBRARY := $(BUILD)/liblzgif.a
endif

$(BUILD)/run-tests: $(TEST_OBJECTS) $(CHECKED_LIBRARY)
	@$(LINK) $(call libraries_of,$(TEST_MODULES)) -lgif -lm

$(BUILD)/bench-codec: $(BENCH_OBJECTS) $(BUILD)/liblzgif.a
	@$(LINK) -lgif -lcgif -lm

$(BUILD)/bench-decoding: $(call objects,tests/bench/decoding.c tests/support/bytes.c)
	@$(LINK) -ldl -lm

$(BUILD)/fuzzer: $(FUZZ_OBJECTS) $(filter-out %/main.o,$(TOOL_OBJECTS)) $(BUILD)/liblzgif.a
	@$(LINK) -fsanitize=fuzzer $(TOOL_LIBRARIES) -lgif

# In one step and with no package, so that any cross compiler can build it.
$(BUILD)/outputs: tests/cross/outputs.c $(STREAM_HELPERS) $(BUILD)/liblzgif.a
	@$(LINK) $(LANGUAGE) $(WARNINGS) -Isrc -Itests

test: all examples $(BUILD)/run-tests
	TEST_JOBS=$(TEST_JOBS) LZGIF=$(abspath $(PROGRAM)) FFMPEGS=$(abspath $(FFMPEGS)) \
	    $(BUILD)/run-tests

ffmpegs:
	micromamba create -q -y -p $(abspath $(FFMPEGS))/oldest -c conda-forge 'ffmpeg=4.4'
	micromamba create -q -y -p $(abspath $(FFMPEGS))/debian -c conda-forge 'ffmpeg=7.1'
	micromamba create -q -y -p $(abspath $(FFMPEGS))/newest -c conda-forge 'ffmpeg>=9'

abi: lib | require-test
	CC='$(CC)' python3 -B tests/install/abi.py $(BUILD)/liblzgif.so packaging/abi.txt

# Outside a clone there are none, and their rows are skipped.
FIRST_RELEASE := $(BUILD)/releases/0d38b56
SECOND_RELEASE := $(BUILD)/releases/76101d5
$(BUILD)/releases/%:
	-mkdir -p $@ && git archive $* | tar -x -C $@ && $(MAKE) -s -C $@ BUILD=build all >/dev/null

BENCH_DECODING := $(BUILD)/bench-decoding $(BUILD)/$(SHARED_LINK) \
    $(SECOND_RELEASE)/build/$(SHARED_LINK)

bench: all $(BUILD)/bench-codec $(BUILD)/bench-decoding $(FIRST_RELEASE) $(SECOND_RELEASE) \
    | require-bench
	$(BUILD)/bench-codec "$(GIFS)"/*.gif
	find $(SMALL_GIFS) -name '*.gif' -size +999c -size -30001c -exec $(BUILD)/bench-codec {} +
	-$(BENCH_DECODING) "$(WEB_GIFS)"/*.gif
	-find $(SMALL_GIFS) -name '*.gif' -size -1000c -exec $(BENCH_DECODING) {} +
	python3 -B tests/bench/workloads.py $(BUILD)/lzgif $(FIRST_RELEASE)/build/lzgif "$(RECORDING)" \
	    $$(find $(sort $(GIFS) $(SMALL_GIFS)) -name '*.gif')
	python3 -B tests/bench/edits.py $(BUILD)/lzgif "$(GIFS)"/*.gif
	python3 -B tests/bench/sparse.py $(BUILD)/lzgif "$(WEB_GIFS)"/*.gif
	python3 -B tests/bench/convert.py $(BUILD)/lzgif "$(GIFS)" $(CLIPS)
	bash tests/bench/video.sh $(BUILD)/lzgif $(VIDEO)
	python3 -B tests/bench/family.py $(BUILD)/lzgif $(FILE)

bench-arm: cross/aarch64-linux-gnu/aarch64
	bash tests/bench/instructions.sh qemu-aarch64 $(BUILD)/aarch64-linux-gnu/outputs

lint: $(SOURCES:%=tidy/%) $(LIBRARY_OBJECTS) $(TOOL_OBJECTS) | require-lint require-clang
	@clang-format --dry-run --Werror $(SOURCES) $(HEADERS)
	@! LC_ALL=C.UTF-8 grep -rnIE --exclude=abi.txt --exclude='built-*' --exclude=README.md '.{101}' \
	    Makefile .ci bindings compat packaging tests tools tuning samples
	sh tools/scripts/layers.sh $(BUILD)/objects

LINTERS := $(BUILD)/linters/bin

$(LINTERS):
	micromamba create -q -y -p $(abspath $(@D)) -c conda-forge ruff mypy numpy pillow matplotlib-base

# ESLint looks for its plugins beside its configuration.
lint-scripts: $(LINTERS) $(JS_TOOLS) $(BUILT_JS)
	$(LINTERS)/ruff check --no-cache bindings packaging setup.py tests tuning
	$(LINTERS)/mypy --strict --cache-dir=$(BUILD)/mypy tuning bindings/python/lzgif \
	    packaging/*.py
	cp bindings/eslint.config.js $(BUILD)/node
	$(JS_TOOLS)/.bin/eslint --config $(BUILD)/node/eslint.config.js bindings tests tools
	$(JS_TOOLS)/.bin/tsc --project bindings --typeRoots $(JS_TOOLS)/@types

decoders: $(BUILD)/lzgif $(JS_TOOLS) | require-decoders require-test
	MODULES=$(abspath $(JS_TOOLS)) $(SYSTEM_PYTHON) -B tests/decoders/check.py $(BUILD)/lzgif

# Debian has no driver for Firefox.
GECKODRIVER := $(BUILD)/geckodriver/bin
DRIVE := PATH="$(abspath $(GECKODRIVER)):$$PATH" $(SYSTEM_PYTHON) -B

$(GECKODRIVER):
	micromamba create -q -y -p $(abspath $(@D)) -c conda-forge geckodriver

pages: page $(PROGRAM) $(GECKODRIVER) | require-pages require-test
	$(DRIVE) tests/page/inspector.py $(PROGRAM)
	$(DRIVE) tests/page/converter.py $(BUILD)/converter.html $(PROGRAM)
	$(JS_TOOLS)/.bin/esbuild --bundle --format=esm --log-level=warning tests/page/canvas.js \
	    --outfile=$(BUILD)/canvas.js
	$(DRIVE) tests/page/canvas.py $(BUILD)/canvas.js

WRAPPERS := $(BUILD)/wrappers

$(WRAPPERS)/node_modules: tests/wrappers/package.json | require-node
	$(install_node_modules)

$(WRAPPERS)/python:
	micromamba create -q -y -p $(abspath $@) -c conda-forge pygifsicle=1.1.0 willow=1.11

wrappers: all $(WRAPPERS)/node_modules $(WRAPPERS)/python | require-test
	bash tests/wrappers/run.sh $(BUILD)/stand-in $(WRAPPERS)

tuning: $(BUILD)/lzgif | require-tuning require-test
	PYTHON=$(SYSTEM_PYTHON) bash tests/tuning.sh $(BUILD)/lzgif

tidy/%_neon.c: TIDY_TARGET := --target=aarch64-linux-gnu -isystem /usr/aarch64-linux-gnu/include
tidy/%_wasm.c tidy/bindings/js/%: TIDY_TARGET := --target=wasm32-wasi -msimd128
tidy/tools/support/windows/% tidy/tests/systems/windows/%: TIDY_TARGET := \
    --target=x86_64-w64-mingw32
tidy/%: $(PICTURE_FLAGS) | require-lint require-test
	@echo "TIDY $*"
	@clang-tidy --quiet $* -- $(call flags_for,$*) $(TIDY_TARGET) -DLZG_ASSERTIONS \
	    -fno-caret-diagnostics

format:
	@clang-format -i $(SOURCES) $(HEADERS)

$(call objects,tests/cross/*.c tests/device/*.c): | $(PICTURE_FLAGS)
objects: $(call objects,$(filter-out bindings/js/% tests/systems/windows/% %/board.c,$(SOURCES)))

warnings: | require-clang
	$(MAKE) BUILD=$(BUILD)/gcc CC=gcc CFLAGS='-O3 -Werror' objects
	$(MAKE) BUILD=$(BUILD)/clang CC=clang CFLAGS='-O3 -Werror' objects
	$(MAKE) BUILD=$(BUILD)/clang WASM_CFLAGS=-Werror \
	    $(addprefix $(BUILD)/clang/wasm/,decoder.wasm converter.wasm)
	$(MAKE) BUILD=$(BUILD)/bare PICTURE_MODULES= CFLAGS='-O0 -Werror' $(BUILD)/bare/lzgif
	[ "$$($(BUILD)/bare/lzgif --version | grep -c ': no; build')" -eq 6 ]

# Clang's UBSan sees a pointer sum that wraps, and gcc's does not.
sanitize: | require-clang require-sanitize
	$(MAKE) BUILD=$(BUILD)/asan CC=clang CFLAGS='$(SANITIZED)' test
	CK_RUN_SUITE=threads $(MAKE) BUILD=$(BUILD)/tsan CFLAGS='$(THREAD_SANITIZED)' test

# Without the corpus, so that the figure is the same everywhere.
coverage: | require-test
	@find $(BUILD)/coverage -name '*.gcda' -delete 2>/dev/null || true
	CORPUS=none $(MAKE) BUILD=$(BUILD)/coverage CC=gcc \
	    CFLAGS='-O1 --coverage -DLZG_ASSERTIONS' test
	python3 -B tests/coverage.py $(BUILD)/coverage $(LEAST_COVERAGE)

fuzz: $(BUILD)/lzgif | require-test require-clang require-fuzz
	$(MAKE) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(SANITIZED) -fsanitize=fuzzer-no-link' \
	    $(BUILD)/fuzz/fuzzer
	bash tests/fuzz/run.sh $(BUILD)/fuzz/fuzzer $(BUILD)/lzgif $(BUILD)/fuzz/corpus \
	    $(FUZZ_LIMIT) $(FUZZ_TARGETS)

cross: $(addprefix cross/,$(subst :,/,$(CROSS_TARGETS)))

cross/%: $(BUILD)/outputs | require-test require-cross
	$(MAKE) BUILD=$(BUILD)/$(*D) CC=$(*D)-gcc AR=$(*D)-ar CFLAGS='-O3 -Werror' LDFLAGS=-static \
	    $(BUILD)/$(*D)/outputs
	bash tests/cross/run.sh $(BUILD)/outputs qemu-$(*F) $(BUILD)/$(*D)/outputs

one-file/%: $(AMALGAMATION)/lzgif.c $(BUILD)/outputs | require-clang
	bash tests/install/amalgamation.sh $* $(AMALGAMATION) $(BUILD)/outputs

distcheck: dist deb abi one-file/gcc one-file/clang | require-test require-distcheck
	bash tests/install/run.sh $(BUILD)/lzgif-$(VERSION).tar.gz $(BUILD)/lzgif_$(VERSION)_*.deb
