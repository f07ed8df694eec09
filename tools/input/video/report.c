/* ffprobe escapes line breaks in values, and a file's own tags have keys that begin with "tags.".
 * So nothing in a file can pass for a line of the report. */
#include "input/video/report.h"

#include "support/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char STREAM[] = "streams.stream.";
static const char FRAME[] = "frames.frame.";
static const char FORMAT[] = "format.";

/* The length of `prefix`, a number and a dot; or 0, if the key does not start so. */
static size_t numbered_prefix(const char *key, const char *prefix) {
    const size_t length = strlen(prefix);
    return starts_with(key, prefix) && strchr(key + length, '.') != NULL
               ? length + strcspn(key + length, ".") + 1
               : 0;
}

static size_t section_prefix(const char *key) {
    return starts_with(key, FORMAT) ? strlen(FORMAT)
                                    : numbered_prefix(key, STREAM) + numbered_prefix(key, FRAME);
}

static void add_section(probe_report *report, report_section section) {
    if (section.first == section.end) {
        return;
    }
    if (starts_with(section.first, FORMAT)) {
        report->file = section;
    } else {
        list_append(starts_with(section.first, FRAME) ? &report->frames : &report->streams,
                    &section, sizeof section);
    }
}

probe_report split_report(char *text) {
    probe_report report = {0};
    report_section section = {text, text};
    char *kept = text;
    for (char *line = text; *line != '\0';) {
        size_t size = strcspn(line, "\r\n");
        char *next = line + size + (line[size] != '\0');
        const size_t key_size = strcspn(line, "=\r\n");
        size -= size > key_size + 2 && line[size - 1] == '"';
        line[key_size] = line[size] = '\0';
        if (key_size < size && section_prefix(line) > 0 && next > line + size) {
            if (strncmp(line, section.first, section_prefix(line)) != 0) {
                add_section(&report, section);
                section.first = kept;
            }
            memmove(kept, line, size + 1);
            section.end = kept += size + 1;
        }
        line = next;
    }
    add_section(&report, section);
    return report;
}

const char *text_of(report_section section, const char *key) {
    for (const char *line = section.first; line != section.end;) {
        const char *value = line + strlen(line) + 1;
        const char *own = line + section_prefix(line);
        if (strcasecmp(own + numbered_prefix(own, "side_data_list.side_data."), key) == 0) {
            return value + (value[0] == '"');
        }
        line = value + strlen(value) + 1;
    }
    return "";
}

bool says(report_section section, const char *key, const char *value) {
    return strcmp(text_of(section, key), value) == 0;
}

double number_of(report_section section, const char *key) {
    char *rest = NULL;
    double value = strtod(text_of(section, key), &rest);
    if (*rest == '/' || *rest == ':') {
        const double divisor = strtod(rest + 1, NULL);
        value = divisor != 0 ? value / divisor : 0;
    }
    return fabs(value) < 1e12 ? value : 0;
}

uint32_t count_of(report_section section, const char *key) {
    return (uint32_t)fmin(fmax(number_of(section, key), 0), UINT32_MAX);
}
