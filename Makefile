# make              the program and both libraries, in build/
# make deps ...     first install the packages that the other goals need
# make demo         convert a sample to GIF and back
# make test         run the tests
# make bench        compare speeds with peers, on GIFS=folder and CLIPS="folders of PNGs"
# make lint         check format, clang-tidy and the direction of dependencies
# make warnings     compile everything with -Werror under gcc and clang
# make sanitize     run the tests under ASan and UBSan, then ThreadSanitizer

BUILD ?= build
CFLAGS ?= -O3 -g
GIFS ?= samples
CLIPS ?= samples/orbit
SONAME := liblzgif.so.0

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -pthread -Iinclude
PACKAGES := CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' sh tools/scripts/packages.sh

# Asked for when a recipe runs, which is after `make deps` has installed them.
headers_of = $$(pkg-config --cflags $(1) | sed 's/-I/-isystem /g')
libraries_of = $$(pkg-config --libs $(1))
TOOL_MODULES := libpng stb lcms2 zlib
TEST_MODULES := $(TOOL_MODULES) check libtiff-4

# The tools see the public headers only.
FLAGS_src := -Isrc -fPIC -fvisibility=hidden
FLAGS_tools = -Itools $(call headers_of,$(TOOL_MODULES))
FLAGS_tests = -Isrc -Itests -Itools $(call headers_of,$(TOOL_MODULES))
flags_for = $(LANGUAGE) $(FLAGS_$(firstword $(subst /, ,$(1)))) $(CPPFLAGS)

objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(wildcard $(1)))
LIBRARY_OBJECTS := $(call objects,src/*/*.c)
TOOL_OBJECTS := $(call objects,tools/*.c tools/*/*.c) $(BUILD)/objects/embedded.o
TEST_OBJECTS := $(call objects,tests/*.c $(foreach part,support unit interop cli,tests/$(part)/*.c))
BENCH_OBJECTS := $(call objects,tests/bench/codec.c tests/support/bytes.c tests/support/giflib.c)
FUZZ_OBJECTS := $(call objects,tests/fuzz/*.c tests/support/bytes.c tests/support/streams.c)
SOURCES := $(wildcard src/*/*.c tools/*.c tools/*/*.c tests/*.c tests/*/*.c)
HEADERS := $(wildcard include/*/*.h src/*/*.h tools/*/*.h tests/*.h tests/*/*.h)
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -pthread -o $@ $^

.PHONY: all lib deps demo test bench lint warnings sanitize objects format clean
.DELETE_ON_ERROR:

all: $(BUILD)/lzgif lib

lib: $(BUILD)/liblzgif.a $(BUILD)/liblzgif.so

deps:
	@$(PACKAGES) install build test \
	    $(if $(filter bench lint warnings,$(MAKECMDGOALS)),bench) \
	    $(if $(filter lint warnings,$(MAKECMDGOALS)),lint)

AFTER_DEPS := $(filter deps,$(MAKECMDGOALS))
require-%: $(AFTER_DEPS)
	@$(PACKAGES) require $*

$(LIBRARY_OBJECTS): | $(AFTER_DEPS)
$(TOOL_OBJECTS): | require-build
$(TEST_OBJECTS): | require-build require-test
$(call objects,tests/bench/*.c): | require-build require-bench

$(BUILD)/objects/%.o: %.c Makefile
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(call flags_for,$<) $(WARNINGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/objects/embedded.o: $(wildcard tools/inspect/page/*) tools/scripts/embed.sh
	@mkdir -p $(@D)
	@sh tools/scripts/embed.sh $(filter-out %.sh,$^) >$(@:.o=.c)
	@$(CC) $(CPPFLAGS) $(CFLAGS) -c $(@:.o=.c) -o $@

$(BUILD)/liblzgif.a: $(LIBRARY_OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/liblzgif.so: $(LIBRARY_OBJECTS)
	@$(CC) $(CFLAGS) $(LDFLAGS) -pthread -shared -Wl,-soname,$(SONAME) -o $(@D)/$(SONAME) $^
	@ln -sf $(SONAME) $@

$(BUILD)/lzgif: $(TOOL_OBJECTS) $(BUILD)/liblzgif.a
	@$(LINK) $(call libraries_of,$(TOOL_MODULES)) -lm

$(BUILD)/run-tests: $(TEST_OBJECTS) $(BUILD)/liblzgif.a
	@$(LINK) $(call libraries_of,$(TEST_MODULES)) -lgif -lm

$(BUILD)/bench-codec: $(BENCH_OBJECTS) $(BUILD)/liblzgif.a
	@$(LINK) $(call libraries_of,stb) -lgif -lcgif -lm

$(BUILD)/fuzzer: $(FUZZ_OBJECTS) $(filter-out %/main.o,$(TOOL_OBJECTS)) $(BUILD)/liblzgif.a
	@$(LINK) -fsanitize=fuzzer $(call libraries_of,$(TOOL_MODULES)) -lm

demo: all
	@mkdir -p $(BUILD)/demo/frames
	$(BUILD)/lzgif encode samples/orbit/*.png --fps 20 -o $(BUILD)/demo/orbit.gif
	$(BUILD)/lzgif decode $(BUILD)/demo/orbit.gif -o $(BUILD)/demo/frames/
	$(BUILD)/lzgif info $(BUILD)/demo/orbit.gif
	@echo "The GIF is $(BUILD)/demo/orbit.gif, and its frames are in $(BUILD)/demo/frames/."

test: all $(BUILD)/run-tests
	LZGIF=$(abspath $(BUILD)/lzgif) $(BUILD)/run-tests

bench: $(BUILD)/bench-codec $(BUILD)/lzgif
	$(BUILD)/bench-codec "$(GIFS)"/*.gif
	python3 -B tests/bench/convert.py $(BUILD)/lzgif "$(GIFS)" $(CLIPS)
	python3 -B tests/bench/family.py $(BUILD)/lzgif $(FILE)

lint: $(SOURCES:%=tidy/%) | require-lint
	@clang-format --dry-run --Werror $(SOURCES) $(HEADERS)
	sh tools/scripts/layers.sh

tidy/%: | require-lint require-build require-test require-bench
	@echo "TIDY $*"
	@clang-tidy --quiet $* -- $(call flags_for,$*) -fno-caret-diagnostics

format:
	@clang-format -i $(SOURCES) $(HEADERS)

objects: $(call objects,$(SOURCES))

warnings: | require-lint
	$(MAKE) BUILD=$(BUILD)/gcc CC=gcc CFLAGS='-O3 -Werror' objects
	$(MAKE) BUILD=$(BUILD)/clang CC=clang CFLAGS='-O3 -Werror' objects

sanitize:
	$(MAKE) BUILD=$(BUILD)/asan test \
	    CFLAGS='-O2 -g -fsanitize=address,undefined -fno-sanitize-recover=all'
	CK_RUN_SUITE=threads $(MAKE) BUILD=$(BUILD)/tsan CFLAGS='-O2 -g -fsanitize=thread' test

clean:
	rm -rf $(BUILD)

-include $(wildcard $(BUILD)/objects/*/*.d $(BUILD)/objects/*/*/*.d)
