/* Text in the encodings that editors and spreadsheets save it in. */
#ifndef TOOLS_INPUT_LIST_TEXT_FILE_H
#define TOOLS_INPUT_LIST_TEXT_FILE_H

#include "system/input_file.h"

/* LATIN_1 has the signs that Windows-1252 adds, as on the web. */
typedef enum encoding { BYTES, LATIN_1, UTF_16_LITTLE, UTF_16_BIG } encoding;

/* Never LATIN_1, which cannot be told from UTF-8 by a file's start. */
encoding encoding_of(const uint8_t *head, size_t size);

bool looks_like_text(const input_file *input);

/* The caller frees it. */
char *to_utf8(const uint8_t *bytes, size_t size, encoding form);

/* A copy in UTF-8, for the caller to free. Text that is not so yet is read as LATIN_1. */
char *repair_text(const char *text);

/* The rest of the input in UTF-8, for the caller to free. Null after a report. */
char *read_text(input_file *input);

/* Cuts the next line off a text, at any system's line end. Null at the end. */
char *take_line(char **text);

#endif
