#include "commands/groups.h"

#include "family/methods.h"
#include "input/palette/palette_file.h"
#include "lzgif/lzgif.h"
#include "system/paths.h"

#include <strings.h>

#define NUMBER(name, least, most)                                                                  \
    { parse_number, name, NULL, least, most }
#define AMOUNT(name, example)                                                                      \
    { parse_amount, name, "an amount such as " example, 1, 1e18 }
#define TIME(least)                                                                                \
    { parse_time, "S", "a time such as 2.5, 500ms or 1:30", least, MAX_SECONDS }
#define FRAMES                                                                                     \
    { parse_frames, "LIST", "frames from 0, such as 0,3-5,8- or last", 0, 0 }

enum { MAX_SECONDS = 10 * 86400 };

#define AT(field) offsetof(common_options, field)
const option OUTPUT_GROUP[] = {
    {"output", AT(output), TEXT("FILE"), "where to write; - is standard output"},
    {0},
};

const option CSV_GROUP[] = {
    {"csv", AT(csv), FLAG, "print the table as CSV"},
    {0},
};

const option PICTURE_LIMIT_GROUP[] = {
    {"max-pixels", AT(resources.max_pixels), AMOUNT("N", "500M"), "refuse larger pictures (134M)"},
    {"max-frames", AT(resources.max_frames), AMOUNT("N", "5M"),
     "refuse an animated picture with more frames (1M)"},
    {"max-work", AT(resources.max_work_pixels), AMOUNT("N", "10G"),
     "refuse a small file that asks for more pixels of work (1G)"},
    {"max-metadata", AT(resources.max_metadata_bytes), AMOUNT("SIZE", "100MB"),
     "refuse a larger GIF extension (64MiB)"},
    {0},
};

const option OUTPUT_LIMIT_GROUP[] = {
    {"max-output", AT(resources.max_decompressed_bytes), AMOUNT("SIZE", "500GB"),
     "refuse data that expands to more (256GiB)"},
    {0},
};

const option GENERAL_GROUP[] = {
    {"json", AT(json), FLAG, "report in JSON, on standard output"},
    {"threads", AT(threads), COUNT(1, LZGIF_MAX_THREADS),
     "threads to use (all usable cores); the output is the same"},
    {"max-memory", AT(resources.max_memory), AMOUNT("SIZE", "500MB"),
     "fail rather than take more memory (4GiB)"},
    {"quiet", AT(quiet), FLAG, "print errors only"},
    {"help", AT(help), FLAG, "show this"},
    {0},
};
#undef AT

#define AT(field) offsetof(encoding_options, field)
const option ENCODING_GROUP[] = {
    {"quality", AT(quality), COUNT(1, LZGIF_MAX_QUALITY),
     "1 to 100; by default exact if the source fits GIF, else 80"},
    {"exact", AT(is_exact), FLAG, "fail rather than change any pixel's colour"},
    {"effort", AT(effort), COUNT(1, LZGIF_MAX_EFFORT),
     "1 to 5: time spent on making the file small (3)"},
    {"max-size", AT(max_size), AMOUNT("SIZE", "8MB, 500kB or 2MiB"),
     "the best picture that fits, such as 8MB"},
    {"shrink", AT(shrinks), FLAG, "with --max-size: lower the width and the frame rate too"},
    {"colors", AT(colors), COUNT(2, LZGIF_MAX_COLORS),
     "the most colours in a frame's palette (256)"},
    {"one-palette", AT(one_palette), FLAG, "one palette of at most --colors for the whole file"},
    {"palette", AT(palette_file), TEXT("FILE"),
     "use only the colours of a picture, a .gpl or a hex list"},
    {"dither", AT(dither), OPTIONAL_COUNT(LZGIF_MAX_DITHER),
     "0 to 100: how much error is diffused (100)"},
    {"plays", AT(plays), OPTIONAL_COUNT(LZGIF_MAX_PLAYS),
     "times to play; 0 is for ever (the source's, or 0)"},
    {"interlace", AT(interlace), FLAG, "store rows so that a coarse picture loads first"},
    {"comment", AT(comment), TEXT("TEXT"), "add a comment"},
    {"keep-duplicates", AT(keep_duplicates), FLAG, "do not merge equal frames in a row"},
    {"whole-frames", AT(whole_frames), FLAG, "each frame stands alone, for editors and displays"},
    {"compatible", AT(compatible), FLAG, "clear the dictionary when it fills, for old decoders"},
    {0},
};
#undef AT

#define AT(field) offsetof(edit_options, field)
const option TIMING_GROUP[] = {
    {"frames", AT(frames), FRAMES, "keep only these frames: 0,3-5,8- or last"},
    {"drop", AT(drop), FRAMES, "leave out these frames, and their time"},
    {"fps", AT(edits.fps), NUMBER("F", 0.001, 1000),
     "frames a second: times stills (10), resamples the rest"},
    {"delay",
     AT(delays),
     {parse_delays, "MS,...", "delays such as 100 (milliseconds), 2s or 1s,40,40", 0.001,
      MAX_SECONDS},
     "each frame's time: 100 (ms) or 2s; the last one repeats"},
    {"final-delay",
     AT(final_delay),
     {parse_delay, "MS", "a delay such as 500 (milliseconds) or 2s", 0.001, MAX_SECONDS},
     "the last frame's time: 500 (ms) or 2s"},
    {"start", AT(start), TIME(0), "skip so much of the source: 2.5 (s), 500ms or 1:30"},
    {"duration", AT(duration), TIME(0.001), "take so much of the source"},
    {"speed", AT(edits.speed), NUMBER("X", 0.001, 1000), "play so many times as fast"},
    {"reverse", AT(edits.reverse), FLAG, "play backwards"},
    {"bounce", AT(edits.bounce), FLAG, "play forwards, then backwards"},
    {0},
};

const option SHAPE_GROUP[] = {
    {"crop",
     AT(crop),
     {parse_area, "WxH+X+Y", "an area such as 640x360+10+20, or a shape such as 16:9", 0,
      MAX_INPUT_SIDE},
     "take this part; 16:9 is the largest middle of that shape"},
    {"rotate", AT(quarter_turns), CHOICE("90|180|270"), "turn clockwise"},
    {"flip", AT(flip), CHOICE("horizontal|vertical"), "mirror, after turning"},
    {"width", AT(edits.width), COUNT(1, LZGIF_MAX_SIDE), "resize, keeping the shape"},
    {"height", AT(edits.height), COUNT(1, LZGIF_MAX_SIDE), "resize; with --width, a box to fit in"},
    {"fit", AT(fit), CHOICE("cover|pad|stretch"),
     "fill that box: by cropping, borders or distortion"},
    {"scale",
     AT(edits.scale),
     {parse_factor, "X", "a factor such as 0.5 or 50%", 0.0001, 1000},
     "resize by a factor: 0.5 or 50%"},
    {"no-enlarge", AT(edits.no_enlarge), FLAG, "only ever shrink"},
    {"filter", AT(filter), CHOICE("smooth|nearest|linear"),
     "nearest suits pixel art; linear mixes in linear light"},
    {"matte", AT(matte), COLOR, "the ground for soft edges, or for formats without alpha"},
    {"background", AT(background), COLOR, "put it all on this colour, so that nothing is clear"},
    {"overlay", AT(overlay), TEXT("FILE"), "draw this picture over every frame, after resizing"},
    {"at",
     AT(overlay_place),
     {parse_place, "+X+Y", "a place such as +10+10, -4-4, center or bottom-right", 0,
      MAX_INPUT_SIDE},
     "its place, from an edge or by name: -4-4, top-left, center"},
    {"text", AT(words.text), TEXT("TEXT"), "a caption, white with a dark outline"},
    {"subtitles", AT(words.subtitles), TEXT("FILE"),
     "captions from an .srt, by the source's clock"},
    {"text-at", AT(words.place), CHOICE("top|center|bottom"), "the caption's place (bottom)"},
    {"font", AT(words.style.font), TEXT("NAME"), "the caption's font (sans-serif)"},
    {"text-size", AT(words.style.size), COUNT(4, LZGIF_MAX_SIDE),
     "a line's height in pixels (to suit the picture)"},
    {"text-color", AT(words.style.color), COLOR, "the caption's colour (white)"},
    {0},
};
#undef AT

#define AT(field) offsetof(method_options, field)
const option METHOD_GROUP[] = {
    {"method",
     AT(methods),
     {parse_choices, "lz77|lz78|lzw", "lz77, lz78 or lzw, or several between commas", 0, 0},
     "lzw writes a .Z file; trace and compare take several"},
    {"window", AT(window), COUNT(1, LZGIF_LZ77_MAX_WINDOW), "LZ77: the largest offset (65535)"},
    {"lookahead", AT(lookahead), COUNT(1, LZGIF_LZ77_MAX_LOOKAHEAD),
     "LZ77: the longest match (65535)"},
    {"min-match", AT(min_match), COUNT(1, LZGIF_LZ77_MAX_LOOKAHEAD),
     "LZ77: the shortest match (5; 1 for trace)"},
    {"depth", AT(depth), COUNT(1, LZGIF_LZ77_MAX_WINDOW),
     "LZ77: places tried for each match (8; all for trace)"},
    {"exhaustive", AT(exhaustive), FLAG, "LZ77: try every place in the window"},
    {"phrases", AT(phrases), COUNT(1, LZGIF_LZ78_MAX_PHRASES),
     "LZ78: the dictionary's size (65535)"},
    {"freeze", AT(freeze), FLAG, "LZ78: keep a full dictionary instead of emptying it"},
    {"bits", AT(bits), COUNT(LZGIF_LZW_LEAST_MAX_WIDTH, LZGIF_LZW_MOST_MAX_WIDTH),
     "LZW: the widest code, 9 to 16 (16)"},
    {0},
};
#undef AT

const option REFUSE_DAMAGE_GROUP[] = {
    {"strict", 0, FLAG, "refuse a damaged input instead of warning"},
    {0},
};

const option REFUSE_ODDITY_GROUP[] = {
    {"strict", 0, FLAG, "make every oddity an error"},
    {0},
};

const option MATRIX_GROUP[] = {
    {"matrix", 0, CHOICE("bt601|bt709|bt2020"),
     "the colours of YUV video (its tags; else bt709 from 720p up)"},
    {0},
};

const option FRAME_GROUP[] = {
    {"frame", 0, OPTIONAL_COUNT(UINT32_MAX), "only this frame, counting from 0"},
    {0},
};

bool are_consistent(const convert_options *options) {
    const encoding_options *encoding = &options->encoding;
    if (encoding->shrinks && encoding->max_size == 0) {
        return FAIL(NULL, "--shrink needs a size to fit, such as --max-size 2MB");
    }
    if (encoding->is_exact &&
        (encoding->shrinks || (encoding->quality > 0 && encoding->quality < LZGIF_MAX_QUALITY))) {
        return FAIL(NULL, "--%s asks for a loss, which --exact forbids; give one of them",
                    encoding->shrinks ? "shrink" : "quality");
    }
    return edits_are_consistent(&options->editing);
}

void warn_of_output_name(const common_options *options) {
    const char *path = options->output;
    if (path != NULL && !names_folder(path) && has_media_ending(path) &&
        strcasecmp(extension_of(path), "gif") != 0) {
        report_warning(path, "this is a GIF, whatever its name says; "
                             "'lzgif decode' makes PNG, APNG or Y4M of one");
    }
}

bool prepare_options(convert_options *options) {
    const char *path = options->encoding.palette_file;
    return (path == NULL || read_palette_file(path, &options->common, &options->source,
                                              &options->encoding.palette)) &&
           prepare_edits(&options->editing, &options->common, &options->source);
}
