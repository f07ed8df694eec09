/* SubRip has no specification, and files lack numbers or blank lines, or have them twice. So only a
 * line of two times begins a cue, and the words after it are its text. */
#include "edit/caption/cues.h"

#include "input/list/text_file.h"
#include "support/text.h"
#include "support/values.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

static const char SPACE[] = " \t";
static const char ARROW[] = "-->";
/* Hours are the largest part of a time, and no film has so many of any. */
enum { MOST_IN_PART = 9999 };

/* A backslash has no escape, so a word joiner keeps it from the letter after it. */
static void print_literally(FILE *markup, char byte) {
    if (byte == '\\') {
        fputs("\\\xE2\x81\xA0", markup);
    } else if (byte == '\n') {
        fputs("\\N", markup);
    } else if (byte == '{' || byte == '}') {
        fprintf(markup, "\\%c", byte);
    } else if (byte == '\t' || !iscntrl((unsigned char)byte)) {
        fputc(byte, markup);
    }
}

char *markup_of(const char *text) {
    char *valid = repair_text(text);
    text_builder markup;
    open_text(&markup);
    for (const char *at = valid; *at != '\0'; at++) {
        print_literally(markup.stream, *at);
    }
    free(valid);
    return close_text(&markup);
}

/* Returns the length of the tag at the start, or 0. Colours and places are the options' to set. */
static size_t print_tag(FILE *markup, const char *text) {
    static const char *const KEPT[][2] = {{"<i>", "{\\i1}"},  {"</i>", "{\\i0}"}, {"<u>", "{\\u1}"},
                                          {"</u>", "{\\u0}"}, {"<b>", ""},        {"</b>", ""},
                                          {"<br>", "\\N"},    {"&amp;", "&"},     {"&lt;", "<"},
                                          {"&gt;", ">"},      {"&nbsp;", "\\h"}};
    static const char *const DROPPED[] = {"<font", "</font", "<c.", "<c>", "</c>",
                                          "<v ",   "</v>",   "<0",  "{\\"};
    for (size_t i = 0; i < COUNT_OF(KEPT); i++) {
        if (strncasecmp(text, KEPT[i][0], strlen(KEPT[i][0])) == 0) {
            fputs(KEPT[i][1], markup);
            return strlen(KEPT[i][0]);
        }
    }
    for (size_t i = 0; i < COUNT_OF(DROPPED); i++) {
        if (strncasecmp(text, DROPPED[i], strlen(DROPPED[i])) == 0) {
            const size_t length = strcspn(text + 1, "<>{}") + 1;
            return text[length] == (text[0] == '<' ? '>' : '}') ? length + 1 : 0;
        }
    }
    return 0;
}

static char *markup_of_lines(const char *const *lines, size_t count) {
    text_builder markup;
    open_text(&markup);
    for (size_t i = 0; i < count; i++) {
        fputs(i > 0 ? "\\N" : "", markup.stream);
        for (const char *at = lines[i]; *at != '\0';) {
            const size_t length = print_tag(markup.stream, at);
            at += length;
            if (length == 0) {
                print_literally(markup.stream, *at++);
            }
        }
    }
    return close_text(&markup);
}

/* 01:02:03,456 or 02:03.4 */
static bool read_clock_time(const char **text, uint64_t *time_us) {
    uint64_t seconds = 0;
    size_t parts = 0;
    *text += strspn(*text, SPACE);
    do {
        uint32_t part = 0;
        if (!read_count(text, 0, MOST_IN_PART, &part)) {
            return false;
        }
        seconds = 60 * seconds + part;
    } while (++parts < 3 && skip(text, ':'));
    *time_us = seconds * 1000000;
    if (skip(text, ',') || skip(text, '.') || skip(text, ':')) {
        for (uint64_t unit = 100000; isdigit((unsigned char)**text); ++*text, unit /= 10) {
            *time_us += unit * (uint64_t)(**text - '0');
        }
    }
    *text += strspn(*text, SPACE);
    return parts > 1;
}

static bool read_times(const char *line, cue *timed) {
    const char *second = strstr(line, ARROW) + strlen(ARROW);
    return read_clock_time(&line, &timed->start_us) && starts_with(line, ARROW) &&
           read_clock_time(&second, &timed->end_us) && timed->start_us <= timed->end_us;
}

typedef struct cue_reader {
    byte_list *cues;
    byte_list lines; /* since the last times, without the blank ones */
    bool is_web;     /* in WebVTT a blank line ends the text, and notes may follow */
    bool is_in_text;
    bool is_numbered;
} cue_reader;

static bool is_number(const char *line) {
    return line[strspn(line, "0123456789 \t")] == '\0';
}

/* The lines are the last cue's, but for the next one's number. */
static void end_cue(cue_reader *reader, bool has_next) {
    cue *cues = list_items(reader->cues);
    const size_t cue_count = reader->cues->size / sizeof *cues;
    const char *const *lines = list_items(&reader->lines);
    const size_t count = reader->lines.size / sizeof *lines;
    const bool ends_in_number = has_next && count > 0 && is_number(lines[count - 1]);
    if (cue_count == 0) {
        reader->is_numbered = ends_in_number;
    } else {
        cues[cue_count - 1].markup =
            markup_of_lines(lines, count - (ends_in_number && reader->is_numbered));
    }
    reader->lines.size = 0;
}

static bool take_cue_line(cue_reader *reader, const char *line) {
    line += strspn(line, SPACE);
    if (isdigit((unsigned char)line[0]) && strchr(line, ':') != NULL &&
        strstr(line, ARROW) != NULL) {
        cue next = {0};
        end_cue(reader, true);
        const bool is_read = read_times(line, &next);
        list_append(reader->cues, &next, sizeof next);
        reader->is_in_text = true;
        return is_read;
    }
    reader->is_in_text &= line[0] != '\0';
    if (line[0] != '\0' && (reader->is_in_text || !reader->is_web)) {
        list_append(&reader->lines, &line, sizeof line);
    }
    return true;
}

static bool parse_cues(char *text, const char *name, byte_list *cues) {
    cue_reader reader = {cues, .is_web = starts_with(text, "WEBVTT")};
    size_t number = 0;
    bool is_read = true;
    for (const char *line = NULL; is_read && (line = take_line(&text)) != NULL;) {
        number++;
        is_read = take_cue_line(&reader, line) ||
                  FAIL(name, "line %zu: these are not two times in order, as in %s", number,
                       "00:00:01,000 --> 00:00:02,500");
    }
    end_cue(&reader, false);
    free(reader.lines.bytes);
    return is_read && (cues->size > 0 || FAIL(name, "it has no subtitles in the form of .srt"));
}

/* Western words have few accents in a row, and those of other scripts have nothing else. */
static bool seems_western(const char *text) {
    size_t run = 0;
    for (; *text != '\0' && run < 4; text++) {
        run = (unsigned char)*text > INT8_MAX ? run + 1 : 0;
    }
    return run < 4;
}

bool read_cues(const char *path, byte_list *cues) {
    input_file input = {0};
    char *stored = input_open(&input, path) ? read_text(&input) : NULL;
    char *text = stored != NULL ? repair_text(stored) : NULL;
    const bool is_misread = text != NULL && !is_utf8(stored) && !seems_western(stored);
    const bool is_read = text != NULL && parse_cues(text, input.name, cues);
    if (is_read && is_misread) {
        report_warning(input.name, "its encoding is taken to be Windows-1252; save it as UTF-8");
    }
    input_close(&input);
    free(stored);
    free(text);
    return is_read;
}

void free_cues(byte_list *cues) {
    const cue *all = list_items(cues);
    for (size_t i = 0; i < cues->size / sizeof *all; i++) {
        free(all[i].markup);
    }
    free(cues->bytes);
}
