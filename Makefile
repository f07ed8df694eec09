# make              the program and both libraries, in build/; `make lib` needs no package
# make deps ...     first install the packages that the other goals need
# make demo         convert a sample to GIF and back
# make install      into PREFIX, under DESTDIR; also install-lib and uninstall
# make dist, deb    a tarball and a Debian package, in build/
#
# make test         run the tests
# make bench        compare speeds with peers: GIFS=folder CLIPS="folders of PNGs" FILE=any
# make lint         check format, clang-tidy and the direction of dependencies
# make warnings     compile everything with -Werror under gcc and clang
# make sanitize     run the tests under ASan and UBSan, then ThreadSanitizer
# make coverage     report the lines that the tests run
# make fuzz         a short pass; FUZZ_LIMIT=-max_total_time=600 FUZZ_TARGETS=gif for a long one
# make cross        compare the outputs of other processors, under qemu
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

# The tools see the public headers only.
FLAGS_src := -Isrc -fPIC -fvisibility=hidden
FLAGS_tools = -Itools $(call headers_of,$(TOOL_MODULES))
flags_for = $(LANGUAGE) $(FLAGS_$(firstword $(subst /, ,$(1)))) $(CPPFLAGS)

objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(wildcard $(1)))
PUBLIC_HEADERS := $(wildcard include/lzgif/*.h)
LIBRARY_OBJECTS := $(call objects,src/*/*.c)
TOOL_OBJECTS := $(call objects,tools/*.c tools/*/*.c tools/*/*/*.c) $(BUILD)/objects/embedded.o
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -pthread -o $@ $^

.PHONY: all lib deps demo clean
.DELETE_ON_ERROR:

all: $(BUILD)/lzgif lib

lib: $(BUILD)/liblzgif.a $(BUILD)/liblzgif.so

deps:
	@$(PACKAGES) install build test $(MAKECMDGOALS)

AFTER_DEPS := $(filter deps,$(MAKECMDGOALS))
require-%: $(AFTER_DEPS)
	@$(PACKAGES) require $*

$(LIBRARY_OBJECTS): | $(AFTER_DEPS)
$(TOOL_OBJECTS): | require-build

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
