/* Palettes as text: GIMP's, Paint Shop Pro's, Paint.NET's, gifsicle's, or a list of hex colours. */
#ifndef TOOLS_INPUT_PALETTE_PALETTE_TEXT_H
#define TOOLS_INPUT_PALETTE_PALETTE_TEXT_H

#include "input/palette/color_list.h"
#include "system/input_file.h"

/* It finds at least one colour, or returns false after a report. */
bool read_palette_text(input_file *input, color_list *colors);

#endif
