#include "input/video/facts.h"

#include "input/video/report.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool starts_with_any(const char *text, const char *const *starts) {
    while (*starts != NULL && !starts_with(text, *starts)) {
        starts++;
    }
    return *starts != NULL;
}

/* 0 for what is no video. A film goes before a still, such as a sequence's poster. */
static uint32_t rank_of(report_section stream) {
    if (!says(stream, "codec_type", "video") || says(stream, "disposition.attached_pic", "1") ||
        says(stream, "disposition.timed_thumbnails", "1")) {
        return 0;
    }
    return 1U + says(stream, "disposition.default", "1") + 2U * !says(stream, "nb_frames", "1") +
           4U * (count_of(stream, "width") > 0);
}

/* ffprobe prints the rows of the display matrix as "00000000: a b u" and "00000001: c d v". A
 * point (x, y) is shown at (ax + cy, bx + dy). */
static void read_orientation(report_section stream, video_facts *facts) {
    const char *text = text_of(stream, "displaymatrix");
    double matrix[2][2] = {{0}};
    for (size_t row = 0; row < 2 && (text = strchr(text, ':')) != NULL; row++) {
        char *rest = NULL;
        matrix[row][0] = strtod(text + 1, &rest);
        matrix[row][1] = strtod(rest, &rest);
        text = rest;
    }
    facts->transposes = fabs(matrix[0][1]) > fabs(matrix[0][0]);
    facts->mirrors_columns = matrix[facts->transposes][0] < 0;
    facts->mirrors_rows = matrix[!facts->transposes][1] < 0;
}

/* An ffmpeg that reports the container's cropping also applies it. */
static uint32_t cropped_side(report_section stream, const char *side, const char *first,
                             const char *last) {
    const uint64_t cropped = (uint64_t)count_of(stream, first) + count_of(stream, last);
    return cropped < count_of(stream, side) ? (count_of(stream, side) - cropped) & UINT32_MAX : 0;
}

static void read_colors(report_section stream, video_facts *facts) {
    static const char *const WITH_ALPHA[] = {"yuva", "rgba", "bgra", "argb", "abgr", "gbrap",
                                             "ya",   "pal",  "ayuv", "vuya", NULL};
    static const char *const OF_RGB[] = {"rgb", "bgr", "argb", "abgr", "0",
                                         "gbr", "pal", "mono", NULL};
    static const char *const MATRICES[] = {"gbr",       "bt709",    "fcc",   "bt470bg", "smpte170m",
                                           "smpte240m", "bt2020nc", "ycgco", NULL};
    const char *pixels = text_of(stream, "pix_fmt");
    facts->codes.primaries = says(stream, "color_primaries", "bt2020")     ? PRIMARIES_2020
                             : says(stream, "color_primaries", "smpte432") ? PRIMARIES_DISPLAY_P3
                             : says(stream, "color_primaries", "smpte431") ? PRIMARIES_DCI_P3
                             : says(stream, "color_primaries", "bt709")    ? PRIMARIES_709
                                                                           : 0;
    facts->codes.transfer = says(stream, "color_transfer", "smpte2084")      ? TRANSFER_PQ
                            : says(stream, "color_transfer", "arib-std-b67") ? TRANSFER_HLG
                            : says(stream, "color_transfer", "linear")       ? TRANSFER_LINEAR
                                                                             : 0;
    facts->is_yuv = starts_with(pixels, "yuv");
    facts->names_matrix = starts_with_any(text_of(stream, "color_space"), MATRICES);
    facts->has_constant_luminance = says(stream, "color_space", "bt2020c");
    facts->is_ycgco = facts->is_yuv && says(stream, "color_space", "ycgco");
    facts->has_side_alpha =
        says(stream, "tags.alpha_mode", "1") &&
        (says(stream, "codec_name", "vp8") || says(stream, "codec_name", "vp9"));
    facts->has_alpha = facts->has_side_alpha || starts_with_any(pixels, WITH_ALPHA);
    /* Codecs that keep RGB, and the formats of grey stills, are lossless as a rule. */
    facts->is_lossy = !starts_with_any(pixels, OF_RGB) &&
                      (facts->is_yuv || strstr(facts->container, "_pipe") == NULL);
    facts->may_be_interlaced = facts->is_yuv && !says(stream, "field_order", "progressive");
}

/* Matroska gives a stream's end in a tag, such as 00:01:02.500000000. */
static double tagged_end(report_section stream) {
    const char *text = text_of(stream, "tags.DURATION");
    char *rest = NULL;
    double seconds = strtod(text[0] != '\0' ? text : text_of(stream, "tags.DURATION_eng"), &rest);
    while (*rest == ':') {
        seconds = 60 * seconds + strtod(rest + 1, &rest);
    }
    return fabs(seconds) < 1e12 ? seconds : 0;
}

/* In other containers than these, a length is an estimate or leaves out the last frame. */
static void read_times(report_section stream, report_section file, video_facts *facts) {
    static const char *const WITH_LENGTHS[] = {"mov,", "matroska,", "avi", NULL};
    const double rate = number_of(stream, "avg_frame_rate") > 0
                            ? number_of(stream, "avg_frame_rate")
                            : number_of(stream, "r_frame_rate");
    const double start = number_of(stream, "start_time");
    facts->step = rate > 1e-6 ? 1 / rate : 0;
    facts->time_base = number_of(stream, "time_base");
    facts->has_timestamps = !says(stream, "start_time", "N/A");
    facts->lead = fmax(start - number_of(file, "start_time"), 0);
    const double file_length = number_of(file, "duration");
    double length = number_of(stream, "duration");
    if (starts_with(facts->container, "matroska,")) {
        const double lone_end = says(file, "nb_streams", "1") ? file_length : 0;
        /* A tag may be left over from before a cut. */
        length =
            (tagged_end(stream) > 0 ? fmin(tagged_end(stream), file_length) : lone_end) - start;
    }
    facts->knows_length = length > 0 && starts_with_any(facts->container, WITH_LENGTHS);
    facts->length = length > 0 ? length : fmax(file_length - facts->lead, 0);
}

static bool is_alpha_of(report_section other, report_section stream, report_section file) {
    return starts_with(text_of(file, "tags.major_brand"), "avi") &&
           starts_with(text_of(other, "pix_fmt"), "gray") &&
           says(other, "width", text_of(stream, "width")) &&
           says(other, "nb_frames", text_of(stream, "nb_frames"));
}

static void read_stream(report_section stream, report_section next, report_section file,
                        video_facts *facts) {
    snprintf(facts->container, MAX_FACT_NAME, "%s", text_of(file, "format_name"));
    snprintf(facts->codec, MAX_FACT_NAME, "%s", text_of(stream, "codec_name"));
    facts->stream = count_of(stream, "index");
    facts->width = cropped_side(stream, "width", "crop_left", "crop_right");
    facts->height = cropped_side(stream, "height", "crop_top", "crop_bottom");
    facts->pixel_aspect = fmax(number_of(stream, "sample_aspect_ratio"), 0);
    read_orientation(stream, facts);
    read_colors(stream, facts);
    read_times(stream, file, facts);
    facts->may_start_grey = !facts->knows_length && (says(stream, "codec_name", "hevc") ||
                                                     says(stream, "codec_name", "mpeg4"));
    if (is_alpha_of(next, stream, file)) {
        facts->alpha_stream = count_of(next, "index");
        facts->has_alpha = true;
    }
}

/* Motion JPEG and H.264 may carry a rotation in their frames.
 *
 * Where no header describes the stream, its facts are those of the last frame that ffprobe came to.
 * And in AVI, a codec that reorders frames gives the first one a later time than the stream's. */
static void read_first_frame(const probe_report *report, bool has_telling_header,
                             video_facts *facts) {
    const report_section *frames = list_items(&report->frames);
    for (size_t i = 0; i < report->frames.size / sizeof *frames; i++) {
        if (count_of(frames[i], "stream_index") == facts->stream) {
            if (!is_turned(facts)) {
                read_orientation(frames[i], facts);
            }
            if (has_telling_header) {
                return;
            }
            const double time = number_of(frames[i], "best_effort_timestamp_time");
            facts->lead = fmax(time - number_of(report->file, "start_time"), facts->lead);
            facts->width = count_of(frames[i], "width");
            facts->height = count_of(frames[i], "height");
            facts->pixel_aspect = fmax(number_of(frames[i], "sample_aspect_ratio"), 0);
            return;
        }
    }
}

bool parse_facts(char *text, bool has_telling_header, video_facts *facts) {
    const probe_report report = split_report(text);
    const report_section *streams = list_items(&report.streams);
    const size_t count = report.streams.size / sizeof *streams;
    size_t best = 0;
    uint32_t best_rank = 0;
    for (size_t i = 0; i < count; i++) {
        if (rank_of(streams[i]) > best_rank) {
            best = i;
            best_rank = rank_of(streams[i]);
        }
    }
    *facts = (video_facts){0};
    if (best_rank > 0) {
        const report_section next = best + 1 < count ? streams[best + 1] : (report_section){0};
        read_stream(streams[best], next, report.file, facts);
        read_first_frame(&report, has_telling_header, facts);
    }
    free(report.streams.bytes);
    free(report.frames.bytes);
    return best_rank > 0;
}
