#include "support/options.h"

#include "lzgif/encoder.h"

#define AT(field) offsetof(request, field)
#define FLAG                                                                                       \
    { 0 }
#define TEXT(name)                                                                                 \
    { parse_text, name, "some text", 0, 0 }
#define COUNT(least, most)                                                                         \
    { parse_count, "N", NULL, least, most }
#define OPTIONAL_COUNT(most)                                                                       \
    { parse_optional_count, "N", NULL, 0, most }
#define NUMBER(name, least, most)                                                                  \
    { parse_number, name, NULL, least, most }
#define CHOICE(words)                                                                              \
    { parse_choice, words, "one of " words, 0, 0 }
#define AMOUNT(name, example)                                                                      \
    { parse_amount, name, "an amount such as " example, 1, 1e18 }
#define TIME(least)                                                                                \
    { parse_time, "S", "a time such as 2.5 or 1:30", least, MAX_SECONDS }

enum { MAX_SECONDS = 10 * 86400, MAX_MILLISECONDS = 1000 * MAX_SECONDS, MAX_INPUT_SIDE = 1000000 };

const option OPTIONS[] = {
    {"output", FOR_MAKING | FOR_DECODE, AT(output), TEXT("FILE"),
     "where to write; - is standard output"},
    {"quality", FOR_MAKING, AT(quality), COUNT(1, LZGIF_MAX_QUALITY),
     "1 to 100; by default exact if the source fits GIF, else 80"},
    {"effort", FOR_MAKING, AT(effort), COUNT(1, LZGIF_MAX_EFFORT),
     "1 to 5: time spent on making the file small (3)"},
    {"max-size", FOR_MAKING, AT(max_size), AMOUNT("SIZE", "8MB, 500kB or 2MiB"),
     "the best picture that fits, such as 8MB"},
    {"colors", FOR_MAKING, AT(colors), COUNT(2, LZGIF_MAX_COLORS),
     "the most colours in a frame's palette (256)"},
    {"dither", FOR_MAKING, AT(dither), OPTIONAL_COUNT(LZGIF_MAX_DITHER),
     "0 to 100: how much error is diffused (100)"},
    {"plays", FOR_MAKING, AT(plays), OPTIONAL_COUNT(LZGIF_MAX_PLAYS),
     "times to play; 0 is for ever (the source's, or 0)"},
    {"fps", FOR_MAKING, AT(fps), NUMBER("F", 0.001, 1000),
     "frames a second: times stills (10), resamples the rest"},
    {"delay",
     FOR_MAKING,
     AT(delays),
     {parse_delays, "MS,...", "milliseconds, such as 100 or 500,40,40", 1, MAX_MILLISECONDS},
     "milliseconds for each frame; the last one repeats"},
    {"final-delay", FOR_MAKING, AT(final_delay), NUMBER("MS", 1, MAX_MILLISECONDS),
     "milliseconds for the last frame"},
    {"start", FOR_MAKING, AT(start), TIME(0), "skip so many seconds of the source"},
    {"duration", FOR_MAKING, AT(duration), TIME(0.001), "take so many seconds of the source"},
    {"speed", FOR_MAKING, AT(speed), NUMBER("X", 0.001, 1000), "play so many times as fast"},
    {"reverse", FOR_MAKING, AT(reverse), FLAG, "play backwards"},
    {"bounce", FOR_MAKING, AT(bounce), FLAG, "play forwards, then backwards"},
    {"crop",
     FOR_MAKING,
     AT(crop),
     {parse_area, "WxH+X+Y", "an area such as 640x360+10+20", 0, MAX_INPUT_SIDE},
     "take this part of the source"},
    {"width", FOR_MAKING, AT(width), COUNT(1, LZGIF_MAX_SIDE), "resize, keeping the shape"},
    {"height", FOR_MAKING, AT(height), COUNT(1, LZGIF_MAX_SIDE),
     "resize; with --width, a box to fit in"},
    {"filter", FOR_MAKING, AT(filter), CHOICE("smooth|nearest"),
     "how to resize; nearest suits pixel art"},
    {"matte",
     FOR_MAKING | FOR_DECODE,
     AT(matte),
     {parse_color, "COLOR", "a colour such as white or #1e90ff", 0, 0},
     "the ground for soft edges, or for formats without alpha"},
    {"interlace", FOR_MAKING, AT(interlace), FLAG,
     "store rows so that a coarse picture loads first"},
    {"comment", FOR_MAKING, AT(comment), TEXT("TEXT"), "add a comment"},
    {"keep-duplicates", FOR_MAKING, AT(keep_duplicates), FLAG,
     "do not merge equal frames in a row"},
    {"compatible", FOR_MAKING, AT(compatible), FLAG,
     "clear the dictionary when it fills, for old decoders"},
    {"size",
     FOR_ENCODE,
     AT(raw_size),
     {parse_size, "WxH", "a size such as 640x360", 0, MAX_INPUT_SIDE},
     "the input is raw RGBA frames of this size"},
    {"matrix", FOR_ENCODE | FOR_DECODE, AT(matrix), CHOICE("bt601|bt709|bt2020"),
     "the colours of YUV video (Y4M: bt709 from 720p up)"},
    {"ignore-profile", FOR_ENCODE, AT(ignore_profile), FLAG,
     "take the input's values as sRGB, whatever it says"},
    {"strip", FOR_OPTIMIZE, AT(strip), FLAG, "drop comments, ICC, XMP and other extensions"},
    {"in-place", FOR_OPTIMIZE, AT(in_place), FLAG, "replace each input"},
    {"force", FOR_OPTIMIZE, AT(force), FLAG, "replace even a damaged input"},
    {"format", FOR_DECODE, AT(format), CHOICE("png|apng|rgba|rgb|indexed|y4m"),
     "by default it follows the output's name"},
    {"codes", FOR_INSPECT, AT(codes), FLAG, "list every LZW code"},
    {"frame", FOR_DECODE | FOR_INSPECT, AT(frame), OPTIONAL_COUNT(UINT32_MAX),
     "only this frame, counting from 0"},
    {"strict", FOR_DECODE | FOR_INFO | FOR_INSPECT, AT(strict), FLAG, "make every oddity an error"},
    {"json", FOR_ALL, AT(json), FLAG, "report in JSON, on standard output"},
    {"threads", FOR_ALL, AT(threads), COUNT(1, LZGIF_MAX_THREADS),
     "threads to use (all cores); the output is the same"},
    {"max-pixels", FOR_ALL, AT(resources.max_pixels), AMOUNT("N", "500M"),
     "refuse larger pictures (134M)"},
    {"max-frames", FOR_ALL, AT(resources.max_frames), AMOUNT("N", "5M"),
     "refuse a GIF with more frames (1M)"},
    {"max-metadata", FOR_ALL, AT(resources.max_metadata_bytes), AMOUNT("SIZE", "100MB"),
     "refuse a larger GIF extension (64MiB)"},
    {"quiet", FOR_ALL, AT(quiet), FLAG, "print errors only"},
    {"help", FOR_ALL, AT(help), FLAG, "show this"},
    {0},
};
