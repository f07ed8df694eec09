# make              the program and both libraries, in build/; `make lib` needs no package
# make deps ...     first install the packages that the other goals need
# make demo         convert a sample to GIF and back
# make examples     the programs in examples/, in build/examples/
# make install      into PREFIX, under DESTDIR; also install-lib and uninstall
# make dist, deb    a tarball and a Debian package, in build/
#
# make test         run the tests
# make ffmpegs      install the oldest and the newest ffmpeg for them to use too, with micromamba
# make bench        compare speeds with peers; docs/benchmarks.md says how to give it files
# make bench-arm    count the instructions that the NEON kernels save, under qemu
# make lint         check format, clang-tidy and the direction of dependencies
# make lint-scripts check the Python and the JavaScript
# make warnings     compile everything with -Werror under gcc and clang
# make sanitize     run the tests under ASan and UBSan, then ThreadSanitizer
# make coverage     report the lines that the tests run
# make fuzz         a short pass; FUZZ_LIMIT=-max_total_time=600 FUZZ_TARGETS=gif for a long one
# make cross        compare the outputs of other processors, under qemu
# make decoders     have browsers and other decoders read our files
# make wrappers     have real wrappers of gifsicle call the program in its place
# make tuning       try the programs that fit and compare the encoder
# make abi          compare the library with packaging/abi.txt
# make distcheck    install from the tarball, a clone and the package, and use what is installed

BUILD ?= build
CFLAGS ?= -O3 -g
VERSION := $(shell sed -n 's/.* LZGIF_VERSION "\(.*\)"/\1/p' include/lzgif/common.h)
SONAME := liblzgif.so.0

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -pthread -Iinclude
PACKAGES := CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' sh tools/scripts/packages.sh
PKG_CONFIG ?= pkg-config

# Asked for when a recipe runs, which is after `make deps` has installed them.
headers_of = $$($(PKG_CONFIG) --cflags $(1) | sed 's/-I/-isystem /g')
libraries_of = $$($(PKG_CONFIG) --libs $(1))
TOOL_MODULES := libpng stb lcms2 zlib
# Of these, the program is built with the headers that are there, and loads each on first use.
PICTURE_MODULES ?= libjpeg libwebpdemux libtiff-4 libheif
PICTURE_FLAGS := $(BUILD)/picture.flags

# The tools see the public headers only.
FLAGS_src := -Isrc -fPIC -fvisibility=hidden
FLAGS_tools = -Itools $(call headers_of,$(TOOL_MODULES))
FLAGS_picture = $$(cat $(PICTURE_FLAGS))
flags_for = $(LANGUAGE) $(FLAGS_$(firstword $(subst /, ,$(1)))) $(CPPFLAGS) \
    $(if $(filter tools/input/picture/%,$(1)),$(FLAGS_picture))

objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(wildcard $(1)))
PUBLIC_HEADERS := $(wildcard include/lzgif/*.h)
LIBRARY_OBJECTS := $(call objects,src/*/*.c src/*/*/*.c)
TOOL_OBJECTS := $(call objects,tools/*.c tools/*/*.c tools/*/*/*.c) $(BUILD)/objects/embedded.o
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -pthread -o $@ $^

.PHONY: all lib examples deps demo clean
.DELETE_ON_ERROR:
.SECONDARY: $(call objects,examples/*.c)

all: $(BUILD)/lzgif $(BUILD)/stand-in/gifsicle lib

lib: $(BUILD)/liblzgif.a $(BUILD)/liblzgif.so

deps:
	@$(PACKAGES) install build pictures test $(MAKECMDGOALS)

AFTER_DEPS := $(filter deps,$(MAKECMDGOALS))
require-%: $(AFTER_DEPS)
	@$(PACKAGES) require $*

$(LIBRARY_OBJECTS) $(call objects,examples/*.c): | $(AFTER_DEPS)
$(TOOL_OBJECTS): | require-build
$(call objects,tools/input/picture/*.c): $(PICTURE_FLAGS)

# It is rewritten only when it changes, so a library that was installed later is noticed.
$(PICTURE_FLAGS): require-build
	@mkdir -p $(@D)
	@flags=$$(for module in $(PICTURE_MODULES); do $(PKG_CONFIG) --exists $$module || continue; \
	    echo "-DHAVE_$$(echo $$module | tr a-z- A-Z_) $(call headers_of,$$module)"; done); \
	[ -f $@ ] && [ "$$flags" = "$$(cat $@)" ] || echo "$$flags" >$@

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
	@$(LINK) $(call libraries_of,$(TOOL_MODULES)) -ldl -lm

$(BUILD)/stand-in/gifsicle: | $(BUILD)/lzgif
	@mkdir -p $(@D) && ln -sf ../lzgif $@

examples: $(patsubst %.c,$(BUILD)/%,$(wildcard examples/*.c))

$(BUILD)/examples/%: $(BUILD)/objects/examples/%.o $(BUILD)/liblzgif.a
	@mkdir -p $(@D)
	@$(LINK)

demo: all
	@mkdir -p $(BUILD)/demo/frames
	$(BUILD)/lzgif encode samples/orbit/*.png --fps 20 -o $(BUILD)/demo/orbit.gif
	$(BUILD)/lzgif decode $(BUILD)/demo/orbit.gif -o $(BUILD)/demo/frames/
	$(BUILD)/lzgif info $(BUILD)/demo/orbit.gif
	@echo "The GIF is $(BUILD)/demo/orbit.gif, and its frames are in $(BUILD)/demo/frames/."

clean:
	rm -rf $(BUILD)

include packaging/package.mk tests/checks.mk
-include $(wildcard $(addprefix $(BUILD)/objects/,*/*.d */*/*.d */*/*/*.d))
