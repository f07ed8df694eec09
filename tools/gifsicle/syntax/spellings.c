#include "gifsicle/syntax/spellings.h"

#include "gifsicle/syntax/forms.h"

#define AT(field) offsetof(request, field)

/* Each gives a row's offset and form. */
#define ON(field) AT(field), .form = {.parse = parse_true}
#define OFF(field) AT(field), .form = {.parse = parse_false}
#define SET(field, value) AT(field), .form = {parse_most, .most = (value)}
#define RESET(field) AT(field), .form = {parse_zeros, .most = sizeof(((request *)NULL)->field)}
#define READ(field, parser, name, expectation, least, most)                                        \
    AT(field), .form = {parser, name, expectation, least, most}
#define RESIZE(parser, name) READ(output.resize, parser, name, "a size such as 320x_ or 320", 0, 0)
#define IGNORED(value_name) AT(inputs), .form = {parse_nothing, .name = (value_name)}

static const spelling COMMON[] = {
    {"output", "-o", READ(output.path, parse_text, "FILE", "a name", 0, 0),
     .help = "where to write (standard output)"},
    {"batch", "-b", SET(mode, REPLACES_EACH),
     .help = "replace each input, instead of merging them"},
    {"merge", "-m", SET(mode, MERGES)},
    {"info", "-I", AT(info_count), .form = {.parse = parse_again},
     .help = "describe the inputs; twice, also write the output"},
    {"no-info", "+I", RESET(info_count)},

    {"optimize", "-O", READ(output.optimize, parse_optimize, "N", "a level or keep-empty", 0, 1e9),
     "1", "-O1 to -O3 merge equal frames, unless with -Okeep-empty"},
    {"no-optimize", "+O", RESET(output.optimize)},
    {"unoptimize", "-U", ON(reading.unoptimizes), .help = "without -O, each frame stands alone"},
    {"no-unoptimize", "+U", OFF(reading.unoptimizes)},
    {"lossy", NULL, READ(output.lossiness, parse_count, "N", "a whole number", 0, 1e9), "20",
     "give up as much as gifsicle does at --lossy=N (20)"},
    {"no-lossy", NULL, RESET(output.lossiness)},
    {"colors", "-k", READ(output.colors, parse_count, "N", "2 to 256", 2, LZGIF_MAX_COLORS),
     .help = "the most colours in the whole file"},
    {"no-colors", "+k", RESET(output.colors)},
    {"use-colormap", NULL, READ(output.colormap, parse_text, "FILE", "a name", 0, 0),
     .help = "use only these colours; or web, gray or bw"},
    {"no-use-colormap", NULL, RESET(output.colormap)},
    {"dither", "-f", READ(output.dithers, parse_dither, "METHOD", "no halftone method", 0, 0),
     "default", "mix the colours that are left"},
    {"no-dither", "+f", OFF(output.dithers)},
    {"careful", NULL, ON(output.is_careful), .help = "clear the dictionary when it fills"},
    {"no-careful", NULL, OFF(output.is_careful)},
    {"interlace", "-i", SET(frames.interlace, TURNED_ON), .help = "a coarse picture loads first"},
    {"no-interlace", "+i", SET(frames.interlace, TURNED_OFF), .help = "rows load in order"},
    {"same-interlace", NULL, RESET(frames.interlace)},

    {"comment", "-c", READ(comments, parse_comment, "TEXT", "text", 0, 0), .help = "add a comment"},
    {"no-comments", "+c", ON(reading.drops_comments), .help = "drop the comments"},
    {"same-comments", NULL, OFF(reading.drops_comments)},
    {"no-names", "+n", ON(reading.drops_names), .help = "drop the names of frames"},
    {"same-names", NULL, OFF(reading.drops_names)},
    {"no-app-extensions", NULL, ON(reading.drops_applications),
     .help = "drop ICC, XMP and other applications' data"},
    {"same-app-extensions", NULL, OFF(reading.drops_applications)},
    {"no-extensions", "+x", ON(reading.drops_extensions), .help = "drop those, and unknown ones"},
    {"same-extensions", NULL, OFF(reading.drops_extensions)},

    {"resize", NULL, RESIZE(parse_resize, "WxH"), .help = "to this size; _ keeps the shape"},
    {"resize-width", NULL, RESIZE(parse_resize, "W"), .help = "to this width"},
    {"resize-height", NULL, RESIZE(parse_resize, "H"), .help = "to this height"},
    {"resize-fit", NULL, RESIZE(parse_resize_fit, "WxH"), .help = "shrink to fit this box"},
    {"resize-fit-width", NULL, RESIZE(parse_resize_fit, "W"), .help = "shrink to this width"},
    {"resize-fit-height", NULL, RESIZE(parse_resize_fit, "H"), .help = "shrink to this height"},
    {"scale", NULL, READ(output.resize, parse_scale, "X", "a factor such as 0.5 or 2x1", 0, 0),
     .help = "resize by a factor, or by two: 0.5 or 2x1"},
    {"no-resize", NULL, RESET(output.resize)},
    {"no-scale", NULL, RESET(output.resize)},
    {"resize-method", NULL,
     READ(output.resize_method, parse_resize_method, "M", "a method such as sample or mix", 0, 0),
     .help = "sample takes the nearest pixel; the others are smooth"},
    {"crop", NULL,
     READ(frames.crop, parse_crop, "AREA", "an area such as 8,4+100x80 or 8,4-108,84", 0, 0),
     .help = "take X,Y+WxH or X,Y-X2,Y2"},
    {"no-crop", NULL, RESET(frames.crop)},
    {"same-crop", NULL, RESET(frames.crop)},
    {"rotate-90", NULL, SET(frames.quarter_turns, 1), .help = "turn clockwise"},
    {"rotate-180", NULL, SET(frames.quarter_turns, 2), .help = "turn over"},
    {"rotate-270", NULL, SET(frames.quarter_turns, 3), .help = "turn anticlockwise"},
    {"no-rotate", NULL, RESET(frames.quarter_turns)},
    {"flip-horizontal", NULL, ON(frames.flips_horizontally), .help = "swap left and right"},
    {"no-flip-horizontal", NULL, OFF(frames.flips_horizontally)},
    {"flip-vertical", NULL, ON(frames.flips_vertically), .help = "swap top and bottom"},
    {"no-flip-vertical", NULL, OFF(frames.flips_vertically)},

    {"delete", NULL, ON(is_deleting), .help = "leave out the frames that follow: '#0' '#5-7'"},
    {"delay", "-d", READ(frames.delay, parse_optional_count, "N", "0 to 65535", 0, UINT16_MAX),
     .help = "each frame's time, in hundredths of a second"},
    {"no-delay", "+d", AT(frames.delay), .form = {.parse = parse_optional_count}, "0"},
    {"same-delay", NULL, RESET(frames.delay)},
    {"loopcount", "-l",
     READ(output.plays, parse_loop_count, "N", "0 to 65535, or forever", 0, UINT16_MAX), "forever",
     "loop for ever, or with -lN play N more times"},
    {"no-loopcount", "+l", SET(output.plays, 1), .help = "play once"},
    {"same-loopcount", NULL, RESET(output.plays)},

    {"same-background", NULL, IGNORED(NULL)},
    {"same-disposal", NULL, RESET(frames.disposal)},
    {"same-logical-screen", NULL, RESET(output.screen)},
    {"same-screen", NULL, RESET(output.screen)},
    {"same-position", NULL, RESET(frames.position)},
    {"same-transparent", NULL, RESET(frames.transparent)},

    {"threads", "-j", IGNORED("N"), "", "no effect"},
    {"conserve-memory", NULL, IGNORED(NULL), .help = "no effect"},
    {"no-conserve-memory", NULL, IGNORED(NULL)},
    {"color-method", NULL, IGNORED("M"), .help = "no effect"},
    {"resize-colors", NULL, IGNORED("N"), .help = "no effect"},
    {"no-warnings", "-w", ON(is_quiet), .help = "print errors only"},
    {"warnings", "+w", OFF(is_quiet)},
    {"version", NULL, ON(wants_version), .help = "as wrappers read it"},
    {"help", "-h", ON(wants_help), .help = "show this"},
    {0},
};

#define CHANGE(name, kind) READ(change, parse_change, name, "frames such as #0 or #2-5", 0, kind)

static const spelling FURTHER[] = {
    {"explode", "-e", SET(mode, EXPLODES), .help = "a file for each frame: IN.gif.000 and so on"},
    {"multifile", NULL, ON(reading.has_many), .help = "an input may hold several GIFs in a row"},
    {"no-multifile", NULL, OFF(reading.has_many)},
    {"replace", NULL, CHANGE("FRAMES", REPLACES), .help = "put the next inputs in their place"},
    {"insert-before", NULL, CHANGE("FRAME", INSERTS), .help = "put the next inputs before it"},
    {"append", NULL, CHANGE(NULL, APPENDS), .help = "put the next inputs at the end"},
    {"done", NULL, CHANGE(NULL, 0), .help = "end those three, or --delete"},
    {"color-info", NULL, ON(lists_colors), .help = "as --info, with the palettes"},
    {"cinfo", NULL, ON(lists_colors)},

    {"disposal", "-D",
     READ(frames.disposal, parse_disposal, "HOW", "none, asis, background or previous", 0, 3),
     .help = "what follows a frame: none, asis, background or previous"},
    {"no-disposal", "+D", AT(frames.disposal), .form = {.parse = parse_optional_count}, "0"},
    {"transparent", "-t",
     READ(frames.transparent, parse_transparent, "COLOR", "#RRGGBB, R,G,B or an index", 0, 255),
     .help = "make this colour, or this index, transparent"},
    {"no-transparent", "+t", AT(frames.transparent), .form = {.parse = parse_transparent}},
    {"position", "-p",
     READ(frames.position, parse_point, "X,Y", "a place such as 8,4", 0, LZGIF_MAX_SIDE),
     .help = "the frames' place on the screen"},
    {"no-position", "+p", RESET(frames.position)},
    {"logical-screen", "-S",
     READ(output.screen, parse_screen, "WxH", "a size such as 320x240", 0, LZGIF_MAX_SIDE),
     .help = "the screen's size, unless the frames need more"},
    {"screen", NULL,
     READ(output.screen, parse_screen, "WxH", "a size such as 320x240", 0, LZGIF_MAX_SIDE)},
    {"no-logical-screen", "+S", AT(output.screen), .form = {.parse = parse_screen},
     .help = "a screen just large enough for the frames"},
    {"no-screen", NULL, AT(output.screen), .form = {.parse = parse_screen}},

    {"resize-touch", NULL, RESIZE(parse_resize_touch, "WxH"),
     .help = "shrink or enlarge to fit this box"},
    {"resize-touch-width", NULL, RESIZE(parse_resize_touch, "W"), .help = "as --resize-width"},
    {"resize-touch-height", NULL, RESIZE(parse_resize_touch, "H"), .help = "as --resize-height"},
    {"crop-transparency", NULL, ON(reading.crops_transparency),
     .help = "cut a clear right and bottom off the screen"},
    {"no-crop-transparency", NULL, OFF(reading.crops_transparency)},

    {"background", "-B", IGNORED("COLOR"), .help = "no effect, since browsers never paint it"},
    {"no-background", "+B", IGNORED(NULL)},
    {"method", NULL, IGNORED("M"), .help = "no effect"},
    {"gamma", NULL, IGNORED("G"), .help = "no effect"},
    {"no-gamma", NULL, IGNORED(NULL)},
    {"ignore-errors", NULL, IGNORED(NULL), .help = "no effect; a damaged input is always read on"},
    {"no-ignore-errors", NULL, IGNORED(NULL)},
    {"verbose", "-V", IGNORED(NULL), .help = "no effect"},
    {"no-verbose", "+V", IGNORED(NULL)},
    {0},
};

const spelling *const SPELLINGS[2] = {COMMON, FURTHER};
