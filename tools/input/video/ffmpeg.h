/* The command lines of ffprobe and ffmpeg. Both functions return what process_start does. */
#ifndef TOOLS_INPUT_VIDEO_FFMPEG_H
#define TOOLS_INPUT_VIDEO_FFMPEG_H

#include "input/video/filters.h"
#include "system/process.h"

/* Its output is for parse_facts. It also decodes the first frames if it `has_telling_header`. */
int start_ffprobe(process *child, FILE *file, bool has_telling_header);

/* Its output is the plan's frames as PAM pictures. Before 5.1, ffmpeg knows -vsync only, and from 9
 * on -fps_mode only. */
int start_ffmpeg(process *child, FILE *file, const video_plan *plan, bool uses_vsync);

#endif
