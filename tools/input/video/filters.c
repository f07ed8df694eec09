/* The order is for speed: frames are picked while they are only references to the decoder's, and
 * shrunk before they become RGBA. Every filter here is in every
 * build of ffmpeg from 4.4 on.
 *
 * ffmpeg builds the graph anew whenever the stream changes its size or pixel format. So no filter
 * may depend on having seen the stream from its start. */
#include "input/video/filters.h"

#include "input/video/log.h"
#include "input/video/yuv.h"

#include <inttypes.h>
#include <math.h>

/* For a stream that does not tell its rate. */
static const double USUAL_STEP = 0.04;

/* As in the edit for --fps: a frame that ends this share of its time after a tick misses it. */
static const double TICK_SLACK = 0.25;

/* Well beyond this, ffmpeg before 7 scales in two steps and forgets the matrix. */
enum { MOST_SHRINKING = 40 };

/* ffmpeg does not weigh colours by alpha as it scales, and has other filters than ours. Pixels that
 * are not square would put a crop between them. */
static bool can_reshape(const video_plan *plan, const lzgif_geometry *geometry, bool crops) {
    const double aspect = plan->facts.pixel_aspect;
    return !plan->facts.has_alpha && geometry->width < geometry->crop.width &&
           geometry->width * MOST_SHRINKING >= geometry->crop.width &&
           (!crops || aspect == 0 || aspect == 1);
}

/* Edits that do not suit the picture are left for the library to refuse. */
static void plan_sizes(video_plan *plan, const lzgif_edits *edits) {
    const video_facts *facts = &plan->facts;
    const uint32_t width =
        stretched_width(facts->width, facts->pixel_aspect > 0 ? facts->pixel_aspect : 1);
    const picture_size full = facts->transposes ? (picture_size){facts->height, width}
                                                : (picture_size){width, facts->height};
    lzgif_geometry geometry = {.struct_size = sizeof geometry};
    const bool is_planned =
        edits->filter == LZGIF_FILTER_SMOOTH &&
        lzgif_edit_geometry(edits, full.width, full.height, &geometry) == LZGIF_OK;
    const bool crops = geometry.crop.width < full.width || geometry.crop.height < full.height;
    plan->full = full;
    plan->is_reshaped = is_planned && can_reshape(plan, &geometry, crops);
    plan->size = plan->is_reshaped ? (picture_size){geometry.width, geometry.height} : full;
    plan->crop = plan->is_reshaped && crops ? geometry.crop : (lzgif_rect){0};
}

void plan_video(video_plan *plan, const source_context *context) {
    const video_facts *facts = &plan->facts;
    const double start = context->wanted.start;
    const double tick = context->wanted.tick;
    plan->start = start;
    /* At the stream's own rate or above, picking would only repeat frames. */
    const bool thins = facts->step > 0 && tick > 1.01 * facts->step;
    plan->tick = thins && (facts->length == 0 || start < facts->length) ? tick : 0;
    plan->codes = context->options.ignore_profile ? (color_codes){0} : facts->codes;
    plan->matrix = context->options.matrix;
    if (facts->width == 0 || facts->height == 0) {
        return;
    }
    if (plan->matrix == 0 && !facts->names_matrix) {
        plan->matrix = facts->has_constant_luminance || facts->codes.primaries == PRIMARIES_2020 ||
                               is_hdr(facts->codes)
                           ? MATRIX_2020
                           : usual_matrix(facts->width, facts->height);
    }
    const lzgif_edits none = {.struct_size = sizeof none};
    plan_sizes(plan, context->options.cell_size.width > 0 ? &none : &context->edits);
}

/* ffmpeg rounds the offset to the time base, which in AVI is a whole frame. */
void plan_seek(video_plan *plan, double run_up) {
    const video_facts *facts = &plan->facts;
    const double from =
        (facts->length > 0 ? fmin(plan->start, facts->length) : plan->start) - run_up;
    plan->from = facts->time_base > 0 ? floor(from / facts->time_base) * facts->time_base : from;
}

static double step_of(const video_facts *facts) {
    return facts->step > 0 ? facts->step : USUAL_STEP;
}

static bool is_padded(const video_plan *plan) {
    return plan->tick > 0 && plan->facts.knows_length;
}

double padding_of(const video_plan *plan) {
    return is_padded(plan) ? 2 * plan->tick + step_of(&plan->facts) : 0;
}

static void print_clock(FILE *text, const char *key) {
    fprintf(text, "metadata=add:key=%s:value=1,metadata=print:key=%s:direct=1:file='pipe\\:2'", key,
            key);
}

double slack_of(const video_plan *plan) {
    return plan->tick > 0 ? TICK_SLACK * step_of(&plan->facts) : 0;
}

/* A time that goes back is put half a frame after the last one, and those that follow it keep their
 * distances until they catch up. Then times are made to count from the start. The first frame's is
 * STARTPTS until the graph is built anew, and after that `lead` is near enough. */
static void print_times(FILE *text, const video_plan *plan) {
    const video_facts *facts = &plan->facts;
    fprintf(text,
            "settb=AVTB,setpts='if(lte(PTS,PREV_OUTPTS),"
            "PREV_OUTPTS+if(gt(PTS,PREV_INPTS),PTS-PREV_INPTS,%.0f),PTS)',",
            1e6 * fmin(step_of(facts), 1) / 2);
    const double slack = slack_of(plan);
    if (seeks(plan)) {
        fprintf(text, "setpts=PTS-%.0f,", 1e6 * (plan->start - plan->from + slack));
    } else {
        fprintf(text, "setpts='PTS-min(STARTPTS,%.0f)-(%.0f)',", 1e6 * facts->lead,
                1e6 * (plan->start + slack));
    }
}

/* A seek may land between key frames, where some decoders show grey. And ffmpeg may not know how
 * long the last frame is, so that one is repeated until a tick has surely seen it. */
static void print_picking(FILE *text, const video_plan *plan) {
    if (seeks(plan) || plan->facts.may_start_grey) {
        fputs("select='st(0,ld(0)+key)',", text);
    }
    if (plan->facts.may_be_interlaced && plan->facts.width > 2 && plan->facts.height > 2) {
        fputs("yadif=deint=interlaced,", text);
    }
    if (is_padded(plan)) {
        fprintf(text, "tpad=stop_mode=clone:stop=%.0f,", ceil(plan->tick / plan->facts.step));
    }
    print_times(text, plan);
    if (plan->tick > 0 && !is_padded(plan)) {
        print_clock(text, PICKED_KEY);
        fputc(',', text);
    }
    if (plan->tick > 0) {
        fprintf(text, "fps=fps=%.9f:round=up,settb=AVTB,", 1 / plan->tick);
    }
    if (plan->from > 0) {
        fprintf(text, "select='gte(t,%f)',", plan->from - plan->start);
    }
}

/* From ffmpeg 7.1 on, the scaler refuses tags that it cannot convert from, even if it is told what
 * to take instead. The curve and the primaries are ours to convert, and it knows no YCgCo. */
static void print_retagging(FILE *text, const video_plan *plan) {
    const video_facts *facts = &plan->facts;
    fputs("setparams=color_primaries=bt709:color_trc=bt709", text);
    if (facts->is_ycgco && plan->matrix == 0) {
        fputs(",colorspace=ispace=ycgco:all=bt709:fast=1", text);
    } else if (facts->is_yuv && (facts->is_ycgco || !facts->names_matrix)) {
        fputs(":colorspace=bt709", text);
    }
    fputc(',', text);
}

static void print_turning(FILE *text, const video_facts *facts) {
    static const char *const TRANSPOSES[2][2] = {{"cclock_flip", "cclock"},
                                                 {"clock", "clock_flip"}};
    if (facts->transposes) {
        fprintf(text, "transpose=%s,", TRANSPOSES[facts->mirrors_columns][facts->mirrors_rows]);
    } else {
        fprintf(text, "%s%s", facts->mirrors_columns ? "hflip," : "",
                facts->mirrors_rows ? "vflip," : "");
    }
}

static void print_cropping(FILE *text, const video_plan *plan) {
    const lzgif_rect crop = plan->crop;
    const picture_size full = plan->full;
    fprintf(text, "crop=exact=1:w=iw*%" PRIu32 "/%" PRIu32 ":x=iw*%" PRIu32 "/%" PRIu32, crop.width,
            full.width, crop.x, full.width);
    fprintf(text, ":h=ih*%" PRIu32 "/%" PRIu32 ":y=ih*%" PRIu32 "/%" PRIu32 ",", crop.height,
            full.height, crop.y, full.height);
}

/* Width over height, of what reaches the scaler while the stream has its first size. */
static double shape_of(const video_plan *plan) {
    const video_facts *facts = &plan->facts;
    if (plan->crop.width > 0) {
        return (double)plan->crop.width / plan->crop.height;
    }
    const double stored =
        facts->width * (facts->pixel_aspect > 0 ? facts->pixel_aspect : 1) / facts->height;
    return facts->transposes ? 1 / stored : stored;
}

/* Sizes follow the input's shape, so that frames of a later size are fitted into the first.
 *
 * Without its two flags, the conversion to RGB is two levels too dark. They double the cost of
 * shrinking, so YUV is shrunk first, unless it needs more than 8 bits. */
static void print_scaling(FILE *text, const video_plan *plan) {
    static const char *const MATRICES[] = {"auto", "bt601", "bt709", "bt2020"};
    const double width = plan->size.width;
    const double height = plan->size.height;
    if (width > 0) {
        fprintf(text, "scale=w='clip(round(%.9f*dar),1,%.0f)':h='clip(round(%.9f/dar),1,%.0f)':",
                width / shape_of(plan), width, height * shape_of(plan), height);
    } else {
        fputs("scale=w=round(iw*sar):h=ih:", text);
    }
    if (plan->is_reshaped && plan->facts.is_yuv && !is_hdr(plan->codes)) {
        fputs("flags=bicubic,format=yuv444p,scale=", text);
    }
    fprintf(text, "in_color_matrix=%s:flags=bicubic+accurate_rnd+full_chroma_int,format=%s,",
            MATRICES[plan->matrix], is_hdr(plan->codes) ? "rgba64le" : "rgba");
    if (width > 0) {
        fprintf(text, "pad=%.0f:%.0f:(ow-iw)/2:(oh-ih)/2:black@%d,", width, height,
                !plan->facts.has_alpha);
    }
}

void print_filters(FILE *text, const video_plan *plan) {
    const video_facts *facts = &plan->facts;
    if (facts->codec[0] == '\0') {
        fputs("[0:V:0]", text);
    } else if (facts->alpha_stream > 0) {
        fprintf(text, "[0:%" PRIu32 "][0:%" PRIu32 "]alphamerge,", facts->stream,
                facts->alpha_stream);
    } else {
        fprintf(text, "[0:%" PRIu32 "]", facts->stream);
    }
    print_picking(text, plan);
    print_retagging(text, plan);
    print_turning(text, facts);
    if (plan->crop.width > 0) {
        print_cropping(text, plan);
    }
    print_scaling(text, plan);
    print_clock(text, SHOWN_KEY);
    fputs("[frames]", text);
}
