/* What an animated AVIF says in its boxes that ffprobe does not report. */
#ifndef TOOLS_INPUT_VIDEO_AVIF_H
#define TOOLS_INPUT_VIDEO_AVIF_H

#include "input/video/facts.h"
#include "system/input_file.h"

/* Adds its turn and mirror, its play count and whether its alpha is premultiplied. It does nothing
 * with another kind of file. */
void read_avif_facts(const input_file *input, video_facts *facts);

#endif
