# What differs in the build from system to system. The Makefile includes it.

# The compiler knows what it builds for. Before `make deps` there may be none, which means Debian.
TARGET := $(shell echo on_windows=_WIN32 on_macos=__APPLE__ on_bsd=__FreeBSD__ | \
    $(CC) -E -P -x c - 2>/dev/null)
is_for = $(if $(filter-out on_$(1)=_%,$(filter on_$(1)=%,$(TARGET))),$(1))
SYSTEM := $(or $(call is_for,windows),$(call is_for,macos),$(call is_for,bsd),linux)

# SHARED is the name that programs load, and SHARED_LINK the one that they are linked by.
ifeq ($(SYSTEM),windows)
EXE := .exe
SHARED := liblzgif-0.dll
SHARED_LINK := liblzgif.dll.a
OTHER_PLATFORM := tools/support/posix
SYSTEM_LIBRARIES := -lshell32
else
EXE :=
THREADS := -pthread
LIBRARY_FLAGS := -fPIC -fvisibility=hidden
OTHER_PLATFORM := tools/support/windows
ifeq ($(SYSTEM),macos)
SHARED := liblzgif.0.dylib
SHARED_LINK := liblzgif.dylib
SHARED_FLAGS = -dynamiclib -install_name '$(LIBDIR)/$(SHARED)' -headerpad_max_install_names
else
SHARED := liblzgif.so.0
SHARED_LINK := liblzgif.so
SHARED_FLAGS := -shared -Wl,-soname,$(SHARED)
endif
endif

# On Linux the optional libraries are loaded on first use. Elsewhere their names and folders vary
# too much for that.
LINKS_PICTURES ?= $(filter-out linux,$(SYSTEM))
