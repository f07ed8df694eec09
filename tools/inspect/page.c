/* The page is page/page.html with its marks filled in. */
#include "inspect/details.h"
#include "inspect/reports.h"
#include "support/text.h"
#include "system/output_file.h"

#include <stdlib.h>
#include <string.h>

/* Made from the files in page/ at build time. */
extern const char EMBEDDED_page_html[];
extern const char EMBEDDED_page_css[];
extern const char EMBEDDED_codes_js[];
extern const char EMBEDDED_words_js[];
extern const char EMBEDDED_chart_js[];
extern const char EMBEDDED_stage_js[];
extern const char EMBEDDED_page_js[];

/* Their rows take under 4 MB. */
enum { LISTED_FRAMES = 8000 };

/* Prints the template up to the mark, and returns what follows it. */
static const char *print_up_to(FILE *page, const char *rest, const char *mark) {
    const char *found = strstr(rest, mark);
    for (; rest < found; rest++) {
        fputc(*rest, page);
    }
    return found + strlen(mark);
}

static bool print_page(FILE *page, file_walk *walk) {
    size_t first = 0;
    const char *rest = print_up_to(page, EMBEDDED_page_html, "/* STYLE */");
    fputs(EMBEDDED_page_css, page);
    rest = print_up_to(page, rest, "/* DETAILS */");
    if (!print_details(page, walk, LISTED_FRAMES, &first)) {
        return false;
    }
    rest = print_up_to(page, rest, "/* SUMMARY */");
    print_summary_json(page, walk, first, LISTED_FRAMES);
    rest = print_up_to(page, rest, "/* SCRIPT */");
    fprintf(page, "%s%s%s%s%s%s", EMBEDDED_codes_js, EMBEDDED_words_js, EMBEDDED_chart_js,
            EMBEDDED_stage_js, EMBEDDED_page_js, rest);
    return true;
}

bool write_page(file_walk *walk) {
    text_builder page;
    open_text(&page);
    const bool is_made = print_page(page.stream, walk);
    char *text = close_text(&page);
    const bool is_saved = is_made && output_save(walk->options->html, text, page.size);
    free(text);
    return is_saved;
}
