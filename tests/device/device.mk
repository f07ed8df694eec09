# The small decoder on a Cortex-M, and beside giflib on ARM Linux. The Makefile includes it.

DEVICE := $(BUILD)/device
DEVICE_SAMPLE := samples/orbit.gif
DEVICE_GIFS ?= samples/terminal.gif
CORTEX := arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb -Os -ffreestanding -nostdlib -std=c11 \
    $(WARNINGS) -Werror -ffunction-sections -fdata-sections -Wl,--gc-sections
BOARD_FLAGS = -I$(AMALGAMATION) -DSAMPLE='"$(DEVICE_SAMPLE)"'

.PHONY: device

# What a program gets of the library and of the compiler's own helpers.
$(DEVICE)/decoder.o: $(AMALGAMATION)/lzgif.c | require-device
	@mkdir -p $(@D)
	@$(CORTEX) -DLZGIF_SMALL_ONLY -r $(patsubst %,-u lzgif_small_%,start feed next info) $< -lgcc \
	    -o $@

$(DEVICE)/board-%.elf: tests/device/board.c tests/device/board.ld $(DEVICE)/decoder.o
	@$(CORTEX) $(BOARD_FLAGS) -DCOUNTING=$* $< -T $(filter-out $<,$^) -o $@

$(DEVICE)/giflib:
	sh packaging/bundle.sh unpack libgif-dev:armhf $@

$(DEVICE)/lines: tests/device/lines.c tests/twin/reads.c tests/support/bytes.c \
    tests/support/giflib.c $(AMALGAMATION)/lzgif.c | $(DEVICE)/giflib require-device
	@arm-linux-gnueabihf-gcc -O2 -static -DLZGIF_SMALL_ONLY -Iinclude -Itests \
	    -I$(DEVICE)/giflib/usr/include $^ $(DEVICE)/giflib/usr/lib/*/libgif.a -o $@

device: $(DEVICE)/board-0.elf $(DEVICE)/board-1.elf $(DEVICE)/lines $(PROGRAM)
	@bash tests/device/run.sh $(DEVICE) $(PROGRAM) $(DEVICE_SAMPLE) $(DEVICE_GIFS)

tidy/tests/device/board.c: $(AMALGAMATION)/lzgif.c
tidy/tests/device/board.c: TIDY_TARGET = --target=thumbv7m-none-eabi -I/usr/include/newlib \
    -ffreestanding $(BOARD_FLAGS) -DCOUNTING=0 -Wno-unused-command-line-argument
