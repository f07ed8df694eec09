# make              the program and the libraries, in build/; `make lib` needs no package
# make deps ...     first install the packages that the other goals need
# make demo         convert a sample to GIF and back
# make examples     the programs in examples/, in build/examples/
# make install      into PREFIX, under DESTDIR; also install-lib and uninstall
# make static       one Linux program that needs no library, in build/static/
# make dist, deb    a tarball and a Debian package, in build/
# make amalgamation the library as two files, in build/amalgamation/
# make device       run the small decoder on a Cortex-M under qemu, and print its figures
# make npm, wheel   the npm package and the Python package, in build/
# make wheels       Python wheels for Linux, Windows and macOS, with micromamba, in build/wheels/
# make page         the converter page, build/converter.html
#
# make test         run the tests
# make ffmpegs      install ffmpeg 4.4, 7.1 and the newest for them to use too, with micromamba
# make bench        compare speeds with peers; docs/benchmarks.md says how to give it files
# make bench-arm    count the instructions that the NEON kernels save, under qemu
# make lint         check format, clang-tidy and the direction of dependencies
# make lint-scripts check the Python and the JavaScript
# make warnings     compile everything with -Werror under gcc and clang
# make sanitize     run the tests under ASan and UBSan, then ThreadSanitizer
# make coverage     report the lines that the tests run
# make fuzz         a short pass; FUZZ_LIMIT=-max_total_time=600 FUZZ_TARGETS=gif for a long one
# make cross        compare the outputs of other processors, under qemu
# make systems      build with conda-forge, and for musl, Windows, macOS and FreeBSD
# make decoders     have browsers and other decoders read our files
# make wrappers     have real wrappers of gifsicle call the program in its place
# make bindings     install and test those two packages
# make pages        use that page and the inspector's in Chromium, Firefox and WebKit
# make tuning       try the programs that fit and compare the encoder, and hold its figures
# make abi          compare the library with packaging/abi.txt
# make distcheck    install from the tarball, a clone and the package, and use what is installed

BUILD ?= build
CFLAGS ?= -O3 -g
VERSION := $(shell sed -n 's/.* LZGIF_VERSION "\(.*\)"/\1/p' include/lzgif/common.h)

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
LANGUAGE := -std=c11 -Iinclude
PKG_CONFIG ?= pkg-config
PACKAGES := CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' PKG_CONFIG='$(PKG_CONFIG)' \
    sh tools/scripts/packages.sh

include packaging/system.mk

# Asked for when a recipe runs, which is after `make deps` has installed them.
ask_pkg_config = $(if $(2),$$($(PKG_CONFIG) $(PKG_CONFIG_FLAGS) $(1) $(2) $(3)))
headers_of = $(call ask_pkg_config,--cflags,$(filter-out $(BUNDLED),$(1)),$(AS_SYSTEM_HEADERS))
libraries_of = $(call ask_pkg_config,--libs,$(filter-out $(BUNDLED),$(1)))
AS_SYSTEM_HEADERS := | sed 's/^-I/-isystem /; s/ -I/ -isystem /g'
TOOL_MODULES := libpng lcms2 zlib
# Those of them that packaging/bundle.sh is to build from source, for want of a build to link with.
BUNDLED ?=
BUNDLES := $(patsubst %,$(BUILD)/bundled/%.a,$(filter $(BUNDLED),$(TOOL_MODULES)))
# Of these, the program is built with those that are there.
PICTURE_MODULES ?= stb libjpeg libwebpdemux libtiff-4 libheif libass
PICTURE_FLAGS := $(BUILD)/picture.flags
LINKED_PICTURES = $(if $(LINKS_PICTURES),$$(cat $(PICTURE_FLAGS:.flags=.libs)))
TOOL_LIBRARIES = $(LINKED_PICTURES) $(BUNDLES) $(call libraries_of,$(TOOL_MODULES)) \
    $(if $(LINKS_PICTURES),,-ldl) $(SYSTEM_LIBRARIES) -lm

# The tools see the public headers only. Fused arithmetic would round differently on ARM.
FLAGS_src := -Isrc $(LIBRARY_FLAGS)
FLAGS_tools = -Itools -ffp-contract=off $(if $(BUNDLED),-isystem $(BUILD)/bundled) \
    $(call headers_of,$(TOOL_MODULES)) $(if $(LINKS_PICTURES),-DLINKS_LIBRARIES)
FLAGS_picture = $$(cat $(PICTURE_FLAGS))
flags_for = $(LANGUAGE) $(THREADS) $(FLAGS_$(firstword $(subst /, ,$(1)))) $(CPPFLAGS) \
    $(if $(filter tools/input/picture/% tools/edit/caption/% tests/%,$(1)),$(FLAGS_picture))

objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(filter-out $(OTHER_PLATFORM)/%,$(wildcard $(1))))
PUBLIC_HEADERS := $(wildcard include/lzgif/*.h)
LIBRARY_SOURCES := $(wildcard src/*/*.c src/*/*/*.c)
LIBRARY_OBJECTS := $(call objects,$(LIBRARY_SOURCES))
TOOL_OBJECTS := $(call objects,tools/*.c tools/*/*.c tools/*/*/*.c) $(BUILD)/objects/embedded.o
PROGRAM := $(BUILD)/lzgif$(EXE)
LINK = $(CC) $(CFLAGS) $(LDFLAGS) $(THREADS) -o $@ $^

.PHONY: all lib examples deps demo clean
.DELETE_ON_ERROR:
.SECONDARY: $(call objects,examples/*.c)

all: $(PROGRAM) $(BUILD)/stand-in/gifsicle$(EXE) lib giflib

lib: $(BUILD)/liblzgif.a $(BUILD)/$(SHARED_LINK)

deps:
	@$(PACKAGES) install $(or $(filter-out deps,$(MAKECMDGOALS)),all)

AFTER_DEPS := $(filter deps,$(MAKECMDGOALS))
require-%: $(AFTER_DEPS)
	@$(PACKAGES) require $*

$(LIBRARY_OBJECTS) $(call objects,examples/*.c): | $(AFTER_DEPS)
$(TOOL_OBJECTS): | $(if $(BUNDLED),$(BUNDLES),require-program)
$(call objects,tools/input/picture/*.c tools/edit/caption/*.c): $(PICTURE_FLAGS)

# It is rewritten only when it changes, so a library that was installed later is noticed.
$(PICTURE_FLAGS): require-compiler
	@mkdir -p $(@D)
	@CC='$(CC) $(CPPFLAGS)' PKG_CONFIG='$(PKG_CONFIG) $(PKG_CONFIG_FLAGS)' \
	    sh tools/scripts/pictures.sh $(basename $@) $(PICTURE_MODULES)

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

ifeq ($(SYSTEM),windows)
# It is compiled apart, since a program linked with the static library is not to export its symbols.
$(BUILD)/$(SHARED_LINK): $(LIBRARY_OBJECTS)
	@$(CC) $(call flags_for,src) $(WARNINGS) $(CFLAGS) $(LDFLAGS) -DLZGIF_EXPORTS -shared \
	    -Wl,--out-implib,$@ -o $(@D)/$(SHARED) $(LIBRARY_SOURCES)
else
$(BUILD)/$(SHARED_LINK): $(LIBRARY_OBJECTS)
	@$(CC) $(CFLAGS) $(LDFLAGS) $(THREADS) $(SHARED_FLAGS) -o $(@D)/$(SHARED) $^
	@ln -sf $(SHARED) $@
endif

$(PROGRAM): $(TOOL_OBJECTS) $(BUILD)/liblzgif.a
	@$(LINK) $(TOOL_LIBRARIES)

$(BUILD)/stand-in/gifsicle$(EXE): $(PROGRAM)
	@mkdir -p $(@D) && $(if $(EXE),cp $<,ln -sf ../lzgif) $@

examples: $(patsubst %.c,$(BUILD)/%$(EXE),$(wildcard examples/*.c))

$(BUILD)/examples/%$(EXE): $(BUILD)/objects/examples/%.o $(BUILD)/liblzgif.a
	@mkdir -p $(@D)
	@$(LINK)

demo: all
	@mkdir -p $(BUILD)/demo/frames
	$(PROGRAM) encode samples/orbit/*.png --fps 20 -o $(BUILD)/demo/orbit.gif
	$(PROGRAM) decode $(BUILD)/demo/orbit.gif -o $(BUILD)/demo/frames/
	$(PROGRAM) info $(BUILD)/demo/orbit.gif
	@echo "The GIF is $(BUILD)/demo/orbit.gif, and its frames are in $(BUILD)/demo/frames/."

clean:
	rm -rf $(BUILD) $(BUILT_JS)

include compat/compat.mk packaging/package.mk packaging/static.mk bindings/bindings.mk
include tests/checks.mk tests/systems/systems.mk packaging/wheels.mk tests/bindings/bindings.mk
include tests/device/device.mk
-include $(wildcard $(addprefix $(BUILD)/objects/,*/*.d */*/*.d */*/*/*.d))
