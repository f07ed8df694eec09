#include "convert/report.h"

#include "edit/refusals.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static char *remedy_for_size(const convert_options *options, const lzgif_convert_result *result) {
    const char *shrink = options->encoding.shrinks ? "" : ", or --shrink";
    if (result->fitting_width == 0) {
        return format_text(
            "no width is small enough%s",
            result->edited_frames > 1 ? " without a lower --fps or a shorter --duration" : "");
    }
    return result->fitting_fps > 0
               ? format_text("try --width %" PRIu32 ", or --fps %g%s", result->fitting_width,
                             result->fitting_fps, shrink)
               : format_text("try --width %" PRIu32 "%s", result->fitting_width, shrink);
}

static bool fail_to_fit(const convert_options *options, const char *name,
                        const lzgif_convert_result *result) {
    const bool is_exact = options->encoding.is_exact;
    char *remedy = is_exact ? format_text("leave out --exact to lower the quality")
                            : remedy_for_size(options, result);
    report_error(name, "%s takes %s, which is over %s; %s",
                 is_exact ? "the exact GIF" : "even the lowest quality",
                 describe_size(result->size).text, describe_size(options->encoding.max_size).text,
                 remedy);
    free(remedy);
    return false;
}

static bool fail_to_be_exact(const convert_options *options, const char *name, uint32_t causes) {
    const encoding_options *encoding = &options->encoding;
    if (causes & LZGIF_WARNING_SOFT_EDGES) {
        return FAIL(name, "it cannot be exact, since GIF has no half-transparent pixels; "
                          "--background or --matte puts them on a colour");
    }
    if (causes & LZGIF_WARNING_DROPPED_FRAMES) {
        return FAIL(name, "it cannot be exact, since a GIF shows each frame for 20 ms at least");
    }
    return encoding->palette.count > 0
               ? FAIL(name, "it cannot be exact, since it has colours that --palette lacks")
               : FAIL(name, "it cannot be exact, since %s over %" PRIu32 " colours",
                      encoding->one_palette ? "it has" : "a frame has to bring",
                      encoding->colors > 0 ? encoding->colors : LZGIF_MAX_COLORS);
}

static void warn(const convert_options *options, const char *name,
                 const lzgif_convert_result *result) {
    if (result->warnings & LZGIF_WARNING_INEXACT) {
        report_warning(name,
                       "a frame now has to bring over 256 colours, so it is close but not exact");
    }
    if (result->warnings & LZGIF_WARNING_DROPPED_FRAMES) {
        report_warning(name,
                       "dropped %" PRIu64 " of %" PRIu64
                       " frames, since a GIF shows each for 20 ms at least; %s",
                       result->dropped_frames, result->edited_frames,
                       options->editing.delays != NULL
                           ? "--delay is in milliseconds"
                           : "an --fps of 50 or less picks them evenly");
    }
    if (result->warnings & LZGIF_WARNING_LOW_QUALITY) {
        report_warning(name,
                       "it fits only at quality %" PRIu32
                       "; --shrink lowers the width or the frame rate instead",
                       result->quality);
    }
}

static void say_what_was_chosen(const char *name, const lzgif_convert_result *result) {
    char *rate = result->fps > 0 ? format_text(" at %.3g frames a second", result->fps)
                                 : format_text("%s", "");
    report_note(name, "to fit, it is %" PRIu32 "x%" PRIu32 "%s, with quality %" PRIu32,
                result->width, result->height, rate, result->quality);
    free(rate);
}

bool report_conversion(const convert_options *options, const char *name, const conversion *done) {
    if (done->status == LZGIF_ERROR_DOES_NOT_FIT) {
        return fail_to_fit(options, name, &done->result);
    }
    if (done->status == LZGIF_ERROR_INEXACT) {
        return fail_to_be_exact(options, name, done->result.warnings);
    }
    if (done->status != LZGIF_OK) {
        return fail_with_failure(name, done->status, &done->failure);
    }
    warn(options, name, &done->result);
    if (options->encoding.shrinks) {
        say_what_was_chosen(name, &done->result);
    }
    return true;
}

void print_result_json(const gif_summary *summary) {
    const lzgif_convert_result *result = &summary->result;
    const char *damage = summary->damage.cause;
    printf(",\"width\":%" PRIu32 ",\"height\":%" PRIu32 ",\"source_frames\":%" PRIu64
           ",\"frames\":%" PRIu64 ",\"duration_ms\":%" PRIu64 ",\"quality\":%" PRIu32
           ",\"exact\":%s,\"damage\":",
           result->width, result->height, result->edited_frames, result->frame_count,
           (result->duration_us + 500) / 1000, result->quality,
           result->is_exact ? "true" : "false");
    if (damage[0] != '\0') {
        print_json_string(stdout, damage, strlen(damage));
    } else {
        fputs("null", stdout);
    }
}
