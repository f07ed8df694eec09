# libgif.so.7, which stands in for giflib's. The Makefile includes it.

GIFLIB := $(BUILD)/stand-in/libgif.so.7
GIFLIB_SOURCES := $(wildcard compat/giflib/*.c)
FLAGS_compat := -D_POSIX_C_SOURCE=200809L $(LIBRARY_FLAGS)

.PHONY: giflib

# The header may have come with `make deps`, so it is looked for only now. The library's name is
# ELF's, so other systems have none.
giflib: $(BUILD)/liblzgif.a
ifneq ($(filter linux bsd,$(SYSTEM)),)
	@if printf '#include <gif_lib.h>\nint is_5_2[GIFLIB_MAJOR == 5 && GIFLIB_MINOR == 2 ? 1 : -1];' | \
	    $(CC) $(CPPFLAGS) -fsyntax-only -x c - 2>/dev/null; \
	then $(MAKE) -s --no-print-directory $(GIFLIB); \
	else echo "Skipped $(GIFLIB): it needs giflib 5.2's header, which is in libgif-dev."; fi
endif

$(GIFLIB): $(call objects,$(GIFLIB_SOURCES)) $(BUILD)/liblzgif.a
	@mkdir -p $(@D)
	@$(LINK) -shared -Wl,-soname,$(@F),--exclude-libs,ALL,-Bsymbolic-functions
