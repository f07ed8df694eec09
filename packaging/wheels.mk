# Wheels that need no compiler, cross-built with zig. The Makefile includes it. The module keeps to
# the stable ABI, so each serves every CPython from 3.9.

WHEELS := $(BUILD)/wheels
WHEEL_PLATFORMS ?= manylinux2014_x86_64 manylinux2014_aarch64 musllinux_1_1_x86_64 win_amd64 \
    macosx_11_0_arm64 macosx_10_13_x86_64

# Each has zig's name for it, and conda's for the Python whose headers it takes.
WHEEL_manylinux2014_x86_64 := x86_64-linux-gnu.2.17 linux-64
WHEEL_manylinux2014_aarch64 := aarch64-linux-gnu.2.17 linux-aarch64
WHEEL_musllinux_1_1_x86_64 := x86_64-linux-musl linux-64
WHEEL_win_amd64 := x86_64-windows-gnu win-64
WHEEL_macosx_11_0_arm64 := aarch64-macos.11.0 osx-arm64
WHEEL_macosx_10_13_x86_64 := x86_64-macos.10.13 osx-64

MODULE_SOURCES := bindings/python/native.c $(wildcard bindings/common/*.c) $(LIBRARY_SOURCES)
python_for = $(TOOLCHAINS)/python-$(word 2,$(WHEEL_$(1)))

# Python's functions come from python3.dll on Windows, and from the running program elsewhere.
module_flags = $(if $(filter win%,$(1)),\
    -isystem $(2)/include $(2)/libs/python3.lib,\
    -isystem $(2)/include/python3.9 -fPIC -fvisibility=hidden -pthread) \
    $(if $(filter macosx%,$(1)),-undefined dynamic_lookup)

.PHONY: wheels
.PRECIOUS: $(TOOLCHAINS)/python-% $(WHEELS)/%.module

wheels: $(WHEEL_PLATFORMS:%=$(WHEELS)/lzgif-$(VERSION)-cp39-abi3-%.whl)
	@ls $^

$(TOOLCHAINS)/python-%:
	micromamba create -q -y -p $@ --platform $* -c conda-forge --no-deps python=3.9

$(foreach platform,$(WHEEL_PLATFORMS),\
    $(eval $(WHEELS)/$(platform).module: | $(call python_for,$(platform))))

$(WHEELS)/%.module: $(MODULE_SOURCES) $(wildcard include/*/*.h src/*/*.h src/*/*/*.h \
    bindings/common/*.h) | $(TOOLCHAINS)/zig
	@mkdir -p $(@D) && echo "CC $@"
	@$(ZIG_CACHE) $(ZIG) cc -target $(firstword $(WHEEL_$*)) $(LANGUAGE) -Isrc -O3 -s -shared \
	    $(MODULE_SOURCES) $(call module_flags,$*,$(call python_for,$*)) -o $@

$(WHEELS)/lzgif-$(VERSION)-cp39-abi3-%.whl: $(WHEELS)/%.module wheel
	@$(SYSTEM_PYTHON) -B packaging/repack_wheel.py $(BUILD)/wheel/*.whl $< $@
