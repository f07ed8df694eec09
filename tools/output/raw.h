/* Formats without compression or alpha. Transparent pixels take the ground's colour. */
#ifndef TOOLS_OUTPUT_RAW_H
#define TOOLS_OUTPUT_RAW_H

#include "input/frames.h"
#include "support/memory.h"

void append_rgb(byte_list *bytes, const frame *canvas, const uint8_t ground[3]);

/* 4:4:4, which keeps pixel art sharp and allows odd sizes. */
void append_y4m_header(byte_list *bytes, const frame *canvas, double tick);
void append_y4m_frame(byte_list *bytes, const frame *canvas, uint32_t matrix_choice,
                      const uint8_t ground[3]);

#endif
