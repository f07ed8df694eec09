/* Whatever ffmpeg can read. A frame lasts until the next one's time, so one is read ahead. The
 * first frame that is read also gets all the time before it, which --start then takes off again. */
#include "input/picture/netpbm.h"
#include "input/picture/samples.h"
#include "input/signatures.h"
#include "input/video/avif.h"
#include "input/video/ffmpeg.h"
#include "input/video/log.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Timestamps are rounded, to milliseconds in some containers. */
static const double INSTANT = 0.0011;

/* How far before the start a seek aims, and how much further each time that it lands too late: in a
 * screen recording, the frame that is showing may have begun minutes before. */
static const double FIRST_RUN_UP = 0.2;
static const double RUN_UP_GROWTH = 8;

typedef struct timed_raster {
    raster stored;
    double time;
} timed_raster;

typedef struct video_source {
    const input_file *input;
    source_context *context;
    wanted_frames wanted;
    video_plan plan;
    bool uses_vsync;
    process child;
    input_file pictures; /* the child's output */
    uint64_t log_offset;
    timed_raster slots[2];
    uint64_t count; /* of the frames read */
    double shift;   /* from ffmpeg's times to the source's */
    double step;    /* between the last two frames */
    double given;   /* the time of the frames that have been yielded */
    bool has_ended;
} video_source;

static bool fail_with_format(const video_source *source, const char *cause, const char *detail) {
    const char *format = foreign_format_name(source->input);
    char *text = format_text("this is %s, %s",
                             format != NULL ? format : "no format that lzgif reads itself", cause);
    fail_to_decode(source->context, source->input->name, text, detail);
    free(text);
    return false;
}

static bool fail_to_start(const video_source *source, int error) {
    return error == ENOENT
               ? fail_with_format(source, "and it needs ffmpeg; ", "install ffmpeg")
               : fail_with_format(source, "and ffmpeg did not start: ", strerror(error));
}

static bool fail_to_read(const video_source *source, const log_summary *log) {
    if (strstr(log->error, "not on whitelist") != NULL) {
        return FAIL(source->input->name, "this is sound or a playlist, and holds no video itself");
    }
    return fail_with_format(source, "and ffmpeg cannot read it: ",
                            log->error[0] != '\0' ? log->error : "it finds no picture");
}

/* MP4, QuickTime and Matroska have a header that is true of the first frame, and a still has no
 * other frame. That saves decoding several twice. */
static bool has_telling_header(const input_file *input) {
    return memcmp(input->head + 4, "ftyp", 4) == 0 ||
           input_starts_with(input, "\x1A\x45\xDF\xA3", 4) || has_picture_signature(input);
}

/* Without ffprobe the facts stay unknown, and ffmpeg goes by its own defaults. */
static bool probe(video_source *source) {
    video_facts *facts = &source->plan.facts;
    const int error =
        start_ffprobe(&source->child, source->input->stream, has_telling_header(source->input));
    if (error != 0) {
        facts->is_lossy = !has_picture_signature(source->input);
        return error == ENOENT || fail_to_start(source, error);
    }
    byte_list report = {0};
    input_read_all(&(input_file){.name = "ffprobe", .stream = source->child.output}, &report);
    list_push(&report, 0);
    const bool is_read = process_wait(&source->child) == PROCESS_SUCCEEDED;
    const bool has_video =
        is_read && parse_facts(list_items(&report), has_telling_header(source->input), facts);
    free(report.bytes);
    if (!is_read) {
        const log_summary log = read_log(source->child.errors, facts, false);
        return fail_to_read(source, &log);
    }
    read_avif_facts(source->input, facts);
    return has_video || FAIL(source->input->name, "there is no video in it");
}

/* READ_END stands for any end of ffmpeg's output; its log tells which. */
static read_result read_picture(video_source *source, timed_raster *slot) {
    netpbm_header header;
    if (!read_netpbm_header(&source->pictures, &header) || header.layout.channels != RGBA_SIZE) {
        return READ_END;
    }
    if (!is_within_limits(source->context, source->input->name, header.width, header.height)) {
        return READ_FAILED;
    }
    uint8_t *pixels = start_raster(&slot->stored, header.width, header.height,
                                   header.layout.highest > UINT8_MAX ? RASTER_DEEP : RASTER_RGBA);
    if (input_read(&source->pictures, pixels, slot->stored.pixels.size) <
        slot->stored.pixels.size) {
        return READ_END;
    }
    if (!next_shown_time(source->child.errors, &source->log_offset, &slot->time)) {
        report_error(
            source->input->name,
            "what runs as ffmpeg here withholds its standard error, which has the frames' times");
        return READ_FAILED;
    }
    slot->time += source->shift;
    if (source->plan.facts.is_premultiplied && slot->stored.form == RASTER_RGBA) {
        unpremultiply(&slot->stored);
    }
    return READ_FRAME;
}

static bool is_padding(const video_source *source, double time) {
    const double past = time - source->plan.facts.length + INSTANT;
    return past >= 0 && past < padding_of(&source->plan);
}

static read_result read_ahead(video_source *source) {
    timed_raster *slot = &source->slots[source->count % 2];
    read_result result = read_picture(source, slot);
    while (result == READ_FRAME && source->count > 0 && is_padding(source, slot->time)) {
        result = read_picture(source, slot);
    }
    source->count += result == READ_FRAME;
    return result;
}

/* What ffmpeg turns out to lack is done without: an option, a matrix, a decoder or key frames.
 * Returns whether there was such a thing. */
static bool adapt_to(video_source *source, const log_summary *log) {
    video_facts *facts = &source->plan.facts;
    if (!source->uses_vsync && strstr(log->error, "fps_mode") != NULL) {
        source->uses_vsync = true;
        return true;
    }
    if (!source->plan.mends_tag && strstr(log->error, "Invalid color space") != NULL) {
        source->plan.mends_tag = true;
        return true;
    }
    if (facts->has_side_alpha && strstr(log->error, "libvpx") != NULL) {
        report_warning(source->input->name, "this ffmpeg lacks libvpx, so transparency is lost");
        facts->has_side_alpha = false;
        return true;
    }
    if (facts->may_start_grey && source->plan.from <= 0) {
        facts->may_start_grey = false;
        return true;
    }
    return false;
}

/* Runs ffmpeg until it gives the frame that shows at the start, or one before that. */
static bool find_first_frame(video_source *source) {
    video_plan *plan = &source->plan;
    for (double run_up = FIRST_RUN_UP;;) {
        plan_seek(plan, run_up);
        process_close(&source->child);
        const int error =
            start_ffmpeg(&source->child, source->input->stream, plan, source->uses_vsync);
        if (error != 0) {
            return fail_to_start(source, error);
        }
        source->pictures = (input_file){.name = "ffmpeg", .stream = source->child.output};
        source->count = source->log_offset = 0;
        const read_result result = read_ahead(source);
        if (result == READ_FAILED) {
            return false;
        }
        if (result == READ_FRAME &&
            (plan->from <= 0 || source->slots[0].time <= plan->start + INSTANT)) {
            return true;
        }
        process_kill(&source->child);
        const log_summary log = read_log(source->child.errors, &plan->facts, seeks(plan));
        if (!adapt_to(source, &log)) {
            if (plan->from <= 0) {
                return fail_to_read(source, &log);
            }
            run_up *= RUN_UP_GROWTH;
        }
    }
}

/* A stream that was joined late begins with the first frame that can be shown. */
static void skip_lost_beginning(video_source *source) {
    const double tick = source->plan.tick;
    const double late = fmax(source->slots[0].time - fmax(source->plan.start, 0), 0);
    const double skipped = tick > 0 ? floor((late + INSTANT) / tick) * tick : late;
    source->shift -= skipped;
    source->slots[0].time -= skipped;
    source->plan.facts.length -= skipped;
}

/* Reads the log, and reports what it tells of. False after an error. */
static bool finish(video_source *source, bool is_cut_off, log_summary *log) {
    process_end end = PROCESS_SUCCEEDED;
    if (is_cut_off) {
        process_kill(&source->child);
    } else {
        end = process_wait(&source->child);
    }
    const char *name = source->input->name;
    *log = read_log(source->child.errors, &source->plan.facts, seeks(&source->plan));
    source->has_ended = true;
    if (end == PROCESS_KILLED || (end == PROCESS_FAILED && log->loss[0] == '\0')) {
        return FAIL(name, "ffmpeg stopped part of the way through: %s",
                    end == PROCESS_KILLED ? "it was killed, or crashed" : log->error);
    }
    return log->loss[0] == '\0' ||
           report_damage(source->context, name, "the video is damaged (ffmpeg: %s)", log->loss);
}

/* Only the container knows that a recorder held its last frame. Where it does not say, that frame
 * lasts as long as the one before. */
static double end_of_last(const video_source *source, double time, const log_summary *log) {
    const video_plan *plan = &source->plan;
    if (plan->facts.knows_length && log->loss[0] == '\0' && plan->facts.length > time + INSTANT) {
        return plan->facts.length;
    }
    if (plan->tick == 0) {
        return time + source->step;
    }
    const double logged = log->end + slack_of(plan) + source->shift;
    return logged > time && logged < time + plan->tick && padding_of(plan) == 0 ? logged
                                                                                : time + plan->tick;
}

/* Times can still go back where ffmpeg has built its filters anew. */
static bool find_end(video_source *source, double time, double *end) {
    timed_raster *later = &source->slots[source->count % 2];
    const read_result result = read_ahead(source);
    log_summary log;
    if (result != READ_FRAME) {
        const bool goes_on = result == READ_END && finish(source, false, &log);
        *end = goes_on ? end_of_last(source, time, &log) : time;
        return goes_on;
    }
    if (later->time < time) {
        source->shift += time + source->step - later->time;
        later->time = time + source->step;
    }
    source->step = later->time - time;
    *end = later->time;
    if (source->wanted.end > 0 && *end > source->wanted.end - INSTANT) {
        *end = fmax(*end, source->wanted.end);
        return finish(source, true, &log);
    }
    return true;
}

/* A lone frame is a still, unless its container gives it a time. */
static read_result read_video(void *state, frame *next) {
    video_source *source = state;
    const video_plan *plan = &source->plan;
    timed_raster *current = &source->slots[(source->count - 1) % 2];
    double end = 0;
    if (source->has_ended) {
        return READ_END;
    }
    if (!find_end(source, current->time, &end)) {
        return READ_FAILED;
    }
    const raster_tags tags = {.codes = plan->codes, .is_lossy = plan->facts.is_lossy};
    *next = show_raster(&current->stored, &tags, source->input->name, source->context);
    next->seconds = fmax(end - source->given, 0);
    next->is_timed = source->count > 1 || plan->from > 0 ||
                     (plan->facts.knows_length && !has_picture_signature(source->input));
    next->full_width = plan->is_reshaped ? plan->full.width : 0;
    next->full_height = plan->is_reshaped ? plan->full.height : 0;
    source->given += next->seconds;
    return READ_FRAME;
}

static void close_video(void *state) {
    video_source *source = state;
    process_close(&source->child);
    free(source->slots[0].stored.pixels.bytes);
    free(source->slots[1].stored.pixels.bytes);
    free(source);
}

static bool start_video(video_source *source) {
    video_plan *plan = &source->plan;
    const char *name = source->input->name;
    if (!probe(source)) {
        return false;
    }
    plan_video(plan, source->context);
    source->shift = plan->start;
    source->step = plan->facts.step;
    if ((plan->full.width > 0 &&
         !is_within_limits(source->context, name, plan->full.width, plan->full.height)) ||
        !find_first_frame(source)) {
        return false;
    }
    if (plan->facts.codec[0] == '\0' && plan->facts.is_lossy) {
        report_warning(name, "without ffprobe, which comes with ffmpeg, colours may be off");
    }
    skip_lost_beginning(source);
    source->context->seconds = plan->facts.length;
    source->context->plays = plan->facts.plays;
    return true;
}

bool open_video(input_file *input, source_context *context, frame_stream *stream) {
    if (!input_rewind(input)) {
        return false;
    }
    video_source *source = allocate_zeroed(1, sizeof *source);
    *source = (video_source){.input = input, .context = context, .wanted = context->wanted};
    if (!start_video(source)) {
        close_video(source);
        return false;
    }
    *stream = (frame_stream){read_video, close_video, source};
    return true;
}
