# Builds for other systems, with what can be run of them here. The Makefile includes it.

ZIG_TARGETS ?= aarch64-macos x86_64-macos x86_64-freebsd
TOOLCHAINS := $(abspath $(BUILD))/toolchains
CONDA := $(TOOLCHAINS)/conda
STB := $(abspath $(SOURCE_PACKAGES))/stb

# None of Debian's headers or libraries will do for these.
FOREIGN = --no-print-directory SOURCE_PACKAGES=$(SOURCE_PACKAGES) CPPFLAGS=-I$(STB)
ALL_BUNDLED = $(FOREIGN) BUNDLED='$(TOOL_MODULES)' PICTURE_MODULES=stb
FOREIGN_SOURCES := $(addprefix $(SOURCE_PACKAGES)/,$(TOOL_MODULES) stb)

.PHONY: systems systems/static systems/musl systems/posix systems/windows systems/conda

systems: $(addprefix systems/,conda posix static musl windows $(ZIG_TARGETS:%=zig/%))

systems/static: static $(PROGRAM) | require-test
	bash tests/systems/static.sh $(BUILD)/static/lzgif $(PROGRAM)

systems/musl: $(PROGRAM) | $(FOREIGN_SOURCES) require-test require-systems
	$(MAKE) $(ALL_BUNDLED) BUILD=$(BUILD)/musl CC=musl-gcc CFLAGS='-O2 -Werror' all examples
	bash tests/systems/same_bytes.sh $(PROGRAM) $(abspath $(BUILD))/musl/lzgif

systems/posix: $(PROGRAM) | require-test require-systems
	+bash tests/systems/posix.sh $(PROGRAM) $(BUILD)/posix

MINGW := x86_64-w64-mingw32
systems/windows: all | $(FOREIGN_SOURCES) require-test require-systems
	$(MAKE) $(ALL_BUNDLED) BUILD=$(BUILD)/windows CC=$(MINGW)-gcc AR=$(MINGW)-ar \
	    CFLAGS='-O3 -Werror' all $(BUILD)/windows/ffmpeg.exe $(BUILD)/windows/recorder.exe
	bash tests/systems/windows.sh $(PROGRAM) $(BUILD)/windows

$(BUILD)/ffmpeg.exe: tests/systems/windows/ffmpeg.c
	@$(LINK) $(LANGUAGE) $(WARNINGS)

$(BUILD)/recorder.exe: examples/recorder.c $(BUILD)/$(SHARED_LINK)
	@$(LINK) $(LANGUAGE) $(WARNINGS)

$(TOOLCHAINS)/zig:
	micromamba create -q -y -p $@ -c conda-forge zig

ZIG := $(TOOLCHAINS)/zig/bin/zig
ZIG_CACHE := $(patsubst %,ZIG_%_CACHE_DIR=$(TOOLCHAINS)/zig-cache,GLOBAL LOCAL)

systems/zig/%: | $(TOOLCHAINS)/zig $(FOREIGN_SOURCES)
	$(ZIG_CACHE) \
	    $(MAKE) $(ALL_BUNDLED) BUILD=$(BUILD)/$* CC='$(ZIG) cc -target $*' AR='$(ZIG) ar' \
	    CFLAGS='-O0 -g0 -fno-sanitize=undefined -Werror' all examples

$(CONDA):
	micromamba create -q -y -p $@ -c conda-forge 'clang>=23' sysroot_linux-64 pkg-config libpng \
	    lcms2 zlib libjpeg-turbo libwebp libtiff libheif libass giflib check \
	    expat freetype glib harfbuzz

# Its compiler has its own C library's headers, and pkg-config is kept to its own folders.
systems/conda: | $(CONDA) $(SOURCE_PACKAGES)/stb require-test
	PKG_CONFIG_LIBDIR=$(CONDA)/lib/pkgconfig:$(CONDA)/share/pkgconfig CORPUS=none \
	    $(MAKE) $(FOREIGN) BUILD=$(BUILD)/conda CC=$(CONDA)/bin/clang CFLAGS='-O2 -Werror' \
	    CPPFLAGS='-I$(STB) -isystem $(CONDA)/include' PKG_CONFIG=$(CONDA)/bin/pkg-config \
	    LDFLAGS='-L$(CONDA)/lib -Wl,-rpath,$(CONDA)/lib,--enable-new-dtags' test
	$(CONDA)/bin/clang -E -v -x c /dev/null 2>&1 | \
	    awk '/^End of search list/ { ended = 1 } /^ \/usr\// { exit 1 } END { if (!ended) exit 1 }'
